import { indicesWhere, pick, Random, range, TwinfoldError } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import { laplacian } from '@twinfold/graphs';
import { cachedNeighbors } from '@twinfold/graphs/internal';
import { type AnyMatrix, type DenseMatrix, type Eigenpairs, lowestEigen, symmetricEigen } from '@twinfold/linalg';
import { bestKMeans } from '../centers/lloyd.ts';
import type { ClusterOptions } from '../core/options.ts';
import { spreadLabels } from './labels.ts';
import { REACH, tangentGraph } from './tangent-graph.ts';

export interface TangentTrial {
  /** The eigenvalue after the clusters' own, over the last of theirs. From about 5 up, the cut is clear. */
  gap: number;
  /** The median share of a patch's variance that lies off its tangent. Up to about 0.15, the rows lie on thin shapes. */
  thickness: number;
  neighbors: number;
  rows: number;
}

const PATCHES = [4, 6, 9, 14, 20, 30];
const MOST_DENSE_ROWS = 500;

type Spectrum = Eigenpairs & { thickness: number };

/** A start for lines, sheets and shells that cross: it links nearby rows whose local flats agree, and cuts that graph. */
export async function tangentStart(
  input: AnyMatrix,
  { clusters, neighbors = 'auto', restarts, seed }: ClusterOptions,
  context: FitContext,
): Promise<{ initialLabels: Int32Array; start: TangentTrial }> {
  const X = input.toDense();
  const distinct = distinctRows(X);
  const patches = neighbors === 'auto' ? PATCHES : [neighbors];
  requireEnough(X.columns, distinct.length, clusters, patches[0]);

  // In dense, noisy data a small patch sees only the noise; a sample widens it.
  const samples = [distinct];
  const shuffled = new Random(seed).shuffle(distinct.slice());
  for (let size = distinct.length >> 2; neighbors === 'auto' && size >= Math.max(200, 20 * clusters); size >>= 2) {
    samples.push(shuffled.slice(0, size).sort());
  }
  const trials: { start: TangentTrial; sample: Int32Array; vectors: DenseMatrix }[] = [];
  for (const [level, sample] of samples.entries()) {
    const rows = X.selectRows(sample);
    const cache = context.cache.scope(`tangent/${seed}/${sample.length}`);
    const monitor = context.monitor.part(1 - 4 ** -level, 1 - 4 ** -(level + 1));
    const lists = await cachedNeighbors(rows, REACH * patches[patches.length - 1], {
      cache,
      monitor: monitor.part(0, 0.1),
    });
    for (const [done, patch] of patches.filter((size) => size < sample.length).entries()) {
      // A longer spectrum serves every smaller number of clusters.
      let spectrum = cache.get<Spectrum>(`spectrum/${patch}`);
      if (!spectrum || spectrum.values.length <= clusters) {
        const { weights, thickness } = await monitor.finish(tangentGraph(rows, lists, patch));
        const [L, count] = [laplacian(weights, true), clusters + 1];
        const pairs =
          L.rows <= MOST_DENSE_ROWS
            ? await monitor.run(symmetricEigen, L.toDense(), { count, end: 'smallest' })
            : await monitor.run(lowestEigen, L, { count, tolerance: 1e-6 });
        if ('converged' in pairs && !pairs.converged)
          context.report.warn('The eigenvectors of the tangent start did not converge.');
        spectrum = cache.set(`spectrum/${patch}`, { ...pairs, thickness });
      }
      const { values, vectors, thickness } = spectrum;
      const gap = (Math.max(0, values[clusters]) + 1e-8) / (Math.max(0, values[clusters - 1]) + 1e-8);
      trials.push({ start: { gap, thickness, neighbors: patch, rows: sample.length }, sample, vectors });
      await monitor.checkpoint((done + 1) / patches.length);
    }
  }
  const { start, sample, vectors } = trials.reduce((best, trial) => (trial.start.gap > best.start.gap ? trial : best));
  const points = vectors.sliceRows(0, clusters).transpose();
  const directions = points.scaleRows(points.squaredRowNorms().map((square) => 1 / Math.max(Math.sqrt(square), 1e-12)));
  const labels = await context.monitor.finish(bestKMeans(directions, clusters, restarts, new Random(seed)));
  return { initialLabels: await spreadLabels(X, sample, labels, context.monitor), start };
}

/** The first of each set of equal rows, ascending. */
function distinctRows({ rows, columns, data }: DenseMatrix): Int32Array {
  const compare = (a: number, b: number): number => {
    let gap = 0;
    for (let j = 0; j < columns && gap === 0; j++) gap = data[a * columns + j] - data[b * columns + j];
    return gap;
  };
  const order = range(rows).sort((a, b) => compare(a, b) || a - b);
  return pick(
    order,
    indicesWhere(order, (row, place) => place === 0 || compare(order[place - 1], row) !== 0),
  ).sort();
}

function requireEnough(columns: number, rows: number, clusters: number, patch: number): void {
  if (patch < 2) throw new TwinfoldError('invalid-option', 'init "tangent" needs neighbors of at least 2, or "auto".');
  if (columns < 2)
    throw new TwinfoldError('invalid-input', 'init "tangent" needs at least two columns. Use another init.');
  if (rows > Math.max(clusters, patch)) return;
  throw new TwinfoldError(
    'invalid-input',
    `init "tangent" needs more distinct rows than clusters (${clusters}) and neighbors (${patch}), but there are ${rows}. Use another init.`,
  );
}
