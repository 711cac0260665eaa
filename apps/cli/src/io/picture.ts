import { TwinfoldError } from '@twinfold/core';
import jpeg from 'jpeg-js';
import { PNG } from 'pngjs';
import type { Picture } from 'twinfold';

const MOST_MEGAPIXELS = 25;

/** Transparent pixels are shown on white. */
export function decodePicture(bytes: Buffer): Picture {
  const isPng = bytes.length > 24 && bytes.toString('latin1', 1, 4) === 'PNG';
  if (!isPng && !(bytes[0] === 0xff && bytes[1] === 0xd8))
    throw new TwinfoldError('invalid-file', 'The file is neither a PNG nor a JPEG.');
  const tooLarge = new TwinfoldError(
    'too-large',
    `The picture has over ${MOST_MEGAPIXELS} million pixels, which is the limit. Scale it down.`,
  );
  if (isPng && bytes.readUInt32BE(16) * bytes.readUInt32BE(20) > 1e6 * MOST_MEGAPIXELS) throw tooLarge;
  try {
    const { width, height, data } = isPng
      ? PNG.sync.read(bytes)
      : jpeg.decode(bytes, { maxResolutionInMP: MOST_MEGAPIXELS, maxMemoryUsageInMB: 1024 });
    return { width, height, rgba: data.map((value, at) => 255 - ((255 - value) * data[at | 3]) / 255) };
  } catch (error) {
    throw /maxResolution/.test(String(error))
      ? tooLarge
      : new TwinfoldError('invalid-file', 'The picture is damaged or cut short.');
  }
}

export function encodePng({ width, height, rgba }: Picture): Buffer {
  const png = new PNG({ width, height });
  png.data.set(rgba);
  return PNG.sync.write(png);
}
