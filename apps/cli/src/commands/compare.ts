import { type Command, Option } from 'commander';
import {
  type ColumnFlags,
  type CommonFlags,
  type MethodFlags,
  queueOption,
  type ReadingFlags,
  type ReportFlags,
  reportOption,
  withColumnFlags,
  withCommonFlags,
  withReadingFlags,
} from './flags.ts';
import { assignments, list, parseValue, wholeNumber } from './parsers.ts';
import { type TargetFlags, type TuningFlags, withTargetFlags, withTuningFlags } from './tuning-flags.ts';

const TABLE_STYLES = ['text', 'csv', 'markdown', 'latex', 'json'] as const;

export type CompareFlags = CommonFlags &
  ReportFlags &
  ReadingFlags &
  ColumnFlags &
  TargetFlags &
  TuningFlags &
  Pick<MethodFlags, 'set'> & {
    methods: string[];
    labels?: number;
    repeats?: number;
    innerFolds?: number;
    out?: string[];
    table?: (typeof TABLE_STYLES)[number];
    journal: string | false;
    queue?: string;
  };

export function addCompare(program: Command): void {
  const command = program
    .command('compare')
    .description('compare methods by nested cross-validation, with significance tests')
    .argument('<files...>', 'tables')
    .requiredOption('--methods <ids>', 'comma-separated', list)
    .option(
      '--set <name=value>',
      'fix an option for the methods that have it, or as id.name for one',
      assignments(parseValue),
    )
    .option('--labels <n>', 'keep only this many labels, for semi-supervised methods', wholeNumber(1))
    .addOption(new Option('--table <style>', 'what to print; default text').choices(TABLE_STYLES))
    .option('--out <files>', 'also write the table to these: .csv, .md, .tex, .json or .txt', list)
    .option('--journal <file>', 'finished trials, from which a run resumes', 'twinfold.journal.jsonl')
    .option('--no-journal', 'neither read nor write one')
    .addOption(queueOption('a redis:// URL, to run the trials on `twinfold worker` processes'))
    .addOption(reportOption())
    .action(async (files: string[], flags: CompareFlags) =>
      (await import('../run/compare.ts')).runCompare(files, flags),
    );
  withTuningFlags(withTargetFlags(command))
    .option('--inner-folds <n>', 'of the tuning within each fold; default 3', wholeNumber(2))
    .option('--repeats <n>', 'deal the folds this many times; default 1', wholeNumber(1));
  withCommonFlags(withReadingFlags(withColumnFlags(command)));
}
