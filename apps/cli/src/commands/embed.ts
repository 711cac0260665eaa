import type { Command } from 'commander';
import {
  reportOption,
  type UnsupervisedFlags,
  withColumnFlags,
  withCommonFlags,
  withMethodFlags,
  withReadingFlags,
  withTableOutputFlags,
} from './flags.ts';
import { wholeNumber } from './parsers.ts';

export type EmbedFlags = UnsupervisedFlags & { components?: number };

export function addEmbed(program: Command): void {
  const command = program
    .command('embed')
    .description('write the table with each row’s coordinates in a few dimensions')
    .argument('<file>', 'a table, or - for standard input')
    .option('--components <n>', 'how many dimensions; default 2', wholeNumber(1))
    .option('--truth <column>', 'known classes: kept out of the features')
    .addOption(reportOption())
    .action(async (file: string, flags: EmbedFlags) => (await import('../run/embed.ts')).runEmbed(file, flags));
  withCommonFlags(withReadingFlags(withColumnFlags(withTableOutputFlags(withMethodFlags(command, 'pca')))));
}
