import { TreeTwinSvc } from '@twinfold/clustering';
import { type Controls, describeValue, Monitor, mean, Random, requireMemory, TwinfoldError } from '@twinfold/core';
import type { Report } from '@twinfold/estimator';
import { DenseMatrix } from '@twinfold/linalg';
import { subtractFromRows } from '@twinfold/linalg/internal';
import { countRegions } from './regions.ts';
import { texture } from './texture.ts';

export interface Picture {
  width: number;
  height: number;
  /** Four bytes per pixel, row by row, as in a canvas. Alpha is ignored. */
  rgba: ArrayLike<number>;
}

export interface SegmentSettings extends Controls {
  /** The number of regions. By default, that of the peaks in the histogram of gray, from 2 to 8. */
  clusters?: number;
  seed?: number;
}

export interface Segmentation {
  clusters: number;
  /** Each pixel's region, row by row. */
  labels: Int32Array;
  /** The picture with each region in its mean colour. */
  rgba: Uint8ClampedArray;
  report: Report;
}

const TEXTURE_WEIGHT = 4;
const BAND_PIXELS = 2 ** 15;

/** Splits a picture into regions of like colour and texture, with a `tree-twsvc` fitted on a sample of its pixels. */
export async function segmentImage(picture: Picture, settings: SegmentSettings = {}): Promise<Segmentation> {
  const pixels = countPixels(picture);
  const { rgba } = picture;
  const monitor = new Monitor(settings);
  const gray = new Float64Array(pixels).map(
    (_, i) => (0.299 * rgba[4 * i] + 0.587 * rgba[4 * i + 1] + 0.114 * rgba[4 * i + 2]) / 255,
  );
  const { clusters = countRegions(gray), seed } = settings;
  const tree = new TreeTwinSvc({ clusters, seed });
  if (clusters > pixels) {
    throw new TwinfoldError('invalid-option', `clusters is ${clusters}, but the picture has only ${pixels} pixels.`);
  }
  const roughness = await monitor.part(0, 0.7, 'texture').finish(texture(gray, picture.width));
  const raw = DenseMatrix.fromFunction(pixels, 4, (i, j) =>
    j < 3 ? rgba[4 * i + j] / 255 : TEXTURE_WEIGHT * roughness[i],
  );
  const features = subtractFromRows(raw, raw.columnMeans());
  // One scale for all columns; and no digits so fine that they are only the filters’ rounding, which would split a flat area.
  const scale = Math.max(Math.sqrt(mean(features.squaredRowNorms()) / 4), 1e-3);
  for (let at = 0; at < features.data.length; at++)
    features.data[at] = Math.round((features.data[at] / scale) * 2 ** 30) / 2 ** 30;

  const sample = new Random(seed).sample(pixels, Math.max(1000, clusters, Math.round(pixels / 100)));
  const model = await tree.fit(features.selectRows(sample), null, { signal: settings.signal });
  const labels = new Int32Array(pixels);
  for (let top = 0; top < pixels; top += BAND_PIXELS) {
    labels.set(model.predict(features.sliceRows(top, top + BAND_PIXELS)), top);
    await monitor.checkpoint(0.8 + (0.2 * (top + BAND_PIXELS)) / pixels);
  }
  await monitor.checkpoint(1);
  // The tree's own warnings name options that a picture does not have.
  const found = new Set(labels).size;
  const warnings = [
    ...(model.report.converged ? [] : ['The boundaries had not fully settled. Another seed may move them a little.']),
    ...(found < clusters ? [`Only ${found} of the ${clusters} regions have pixels.`] : []),
  ];
  return { clusters, labels, rgba: paint(rgba, labels, clusters), report: { ...model.report, warnings } };
}

function countPixels({ width, height, rgba }: Picture): number {
  const refuse = (fault: string): never => {
    throw new TwinfoldError('invalid-input', `The picture ${fault}.`);
  };
  if (![width, height].every((side) => Number.isInteger(side) && side > 0)) {
    refuse(`needs a whole, positive width and height, not ${describeValue(width)} × ${describeValue(height)}`);
  }
  requireMemory(160 * width * height, `Segmenting ${width} × ${height} pixels`, 'Scale the picture down.');
  if (rgba?.length !== 4 * width * height)
    refuse(`needs ${4 * width * height} bytes in rgba, four per pixel, not ${rgba?.length}`);
  for (let at = 0; at < rgba.length; at++) {
    if (!(rgba[at] >= 0 && rgba[at] <= 255))
      refuse(`has ${describeValue(rgba[at])} at place ${at} of rgba, outside 0 … 255`);
  }
  return width * height;
}

function paint(rgba: ArrayLike<number>, labels: Int32Array, clusters: number): Uint8ClampedArray {
  // Per region: the sums of red, green and blue, and the number of pixels.
  const totals = new Float64Array(4 * clusters);
  for (let at = 0; at < rgba.length; at++) totals[4 * labels[at >> 2] + (at & 3)] += (at & 3) === 3 ? 1 : rgba[at];
  return new Uint8ClampedArray(rgba.length).map((_, at) => {
    const region = 4 * labels[at >> 2];
    return (at & 3) === 3 ? 255 : totals[region + (at & 3)] / totals[region + 3];
  });
}
