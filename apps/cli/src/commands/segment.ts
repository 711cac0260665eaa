import type { Command } from 'commander';
import { type CommonFlags, withCommonFlags } from './flags.ts';
import { wholeNumber } from './parsers.ts';

export type SegmentFlags = CommonFlags & { clusters?: number; out: string };

export function addSegment(program: Command): void {
  const command = program
    .command('segment')
    .description('split a picture into regions of like colour and texture')
    .argument('<image>', 'a PNG or JPEG, or - for standard input')
    .requiredOption('--out <png>', 'the picture with each region in its mean colour')
    .option('--clusters <k>', 'how many regions; by default it is estimated', wholeNumber(2))
    .action(async (file: string, flags: SegmentFlags) => (await import('../run/segment.ts')).runSegment(file, flags));
  withCommonFlags(command);
}
