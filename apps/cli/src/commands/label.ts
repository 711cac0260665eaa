import type { Command } from 'commander';
import {
  type ColumnFlags,
  type CommonFlags,
  type LinkFlags,
  type MethodFlags,
  type ReadingFlags,
  type ReportFlags,
  reportOption,
  withColumnFlags,
  withCommonFlags,
  withLinkFlags,
  withMethodFlags,
  withReadingFlags,
  withTableOutputFlags,
} from './flags.ts';
import { repeated, wholeNumber } from './parsers.ts';
import { type TargetFlags, withTargetFlags } from './tuning-flags.ts';

export type LabelFlags = CommonFlags &
  ReportFlags &
  ReadingFlags &
  ColumnFlags &
  MethodFlags &
  TargetFlags &
  LinkFlags & { out?: string; model?: string; suggest?: number; graph?: string[] };

export function addLabel(program: Command): void {
  const command = program
    .command('label')
    .description('fill in the blank cells of a column, and add confidence and inferred')
    .argument('<file>', 'a table, or - for standard input')
    .addOption(reportOption())
    .action(async (file: string, flags: LabelFlags) => (await import('../run/label.ts')).runLabel(file, flags));
  withMethodFlags(withTableOutputFlags(withTargetFlags(command)), 'many are blended')
    .option('--suggest <n>', 'list this many rows that are most worth labelling next', wholeNumber(1))
    .option('--graph <file>', 'edges between rows, as from,to or from,to,weight; repeatable', repeated);
  withCommonFlags(withReadingFlags(withColumnFlags(withLinkFlags(command))));
}
