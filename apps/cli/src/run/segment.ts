import { readFileSync } from 'node:fs';
import { TwinfoldError } from '@twinfold/core';
import { segmentImage } from 'twinfold';
import type { SegmentFlags } from '../commands/segment.ts';
import { naming } from '../io/input.ts';
import { checkOutputs, writeOutput } from '../io/output.ts';
import { decodePicture, encodePng } from '../io/picture.ts';
import { startSession } from '../io/session.ts';

export async function runSegment(file: string, flags: SegmentFlags): Promise<void> {
  const session = startSession(flags);
  if (flags.out === '-' || /\.jpe?g$/i.test(flags.out))
    throw new TwinfoldError('invalid-option', 'The result is a PNG file. Give --out a name that ends in .png.');
  checkOutputs([flags.out], [file]);
  const picture = await naming(file, () => decodePicture(readFileSync(file === '-' ? 0 : file)));
  const { width, height } = picture;
  const { clusters, rgba, report } = await segmentImage(picture, {
    ...flags,
    signal: session.signal,
    onProgress: session.onProgress,
  });
  for (const warning of report.warnings) session.warn(warning);
  await writeOutput(flags.out, [encodePng({ width, height, rgba })]);
  await session.finish({ width, height, clusters, report, out: flags.out }, () => [
    `Split ${width} × ${height} pixels into ${clusters} regions, and wrote ${flags.out}.`,
  ]);
}
