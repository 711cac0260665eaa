import type { Command } from 'commander';
import {
  type ColumnFlags,
  type CommonFlags,
  type LinkFlags,
  type MethodFlags,
  type ReadingFlags,
  type ReportFlags,
  reportOption,
  wholeNumber,
  withColumnFlags,
  withCommonFlags,
  withLinkFlags,
  withMethodFlags,
  withReadingFlags,
  withTableOutputFlags,
} from './flags.ts';

type TableFlags = CommonFlags &
  ReportFlags &
  ReadingFlags &
  ColumnFlags &
  MethodFlags & { out?: string; model?: string; truth?: string };

export type ClusterFlags = TableFlags & LinkFlags & { clusters?: number; constraints?: string };
export type EmbedFlags = TableFlags & { components?: number };
export type SegmentFlags = CommonFlags & { clusters?: number; out: string };

export function addCluster(program: Command): void {
  const command = program
    .command('cluster')
    .description('write the table with a column of clusters')
    .argument('<file>', 'a table, or - for standard input')
    .option('--clusters <k>', 'how many; by default it is estimated', wholeNumber(2))
    .option('--truth <column>', 'known classes: kept out of the features, and scored against')
    .option('--constraints <file>', 'pairs of rows that belong together or apart, as from,to,must or from,to,cannot')
    .addOption(reportOption())
    .action(async (file: string, flags: ClusterFlags) => (await import('../run/cluster.ts')).runCluster(file, flags));
  withLinkFlags(command);
  withCommonFlags(
    withReadingFlags(withColumnFlags(withTableOutputFlags(withMethodFlags(command, 'it is chosen from the data')))),
  );
}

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
