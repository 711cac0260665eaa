import type { Command } from 'commander';
import {
  type LinkFlags,
  reportOption,
  type UnsupervisedFlags,
  withColumnFlags,
  withCommonFlags,
  withLinkFlags,
  withMethodFlags,
  withReadingFlags,
  withTableOutputFlags,
} from './flags.ts';
import { wholeNumber } from './parsers.ts';

export type ClusterFlags = UnsupervisedFlags & LinkFlags & { clusters?: number; constraints?: string };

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
