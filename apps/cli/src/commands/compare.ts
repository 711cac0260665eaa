import { type Command, Option } from 'commander';
import {
  assignments,
  type ColumnFlags,
  type CommonFlags,
  list,
  type MethodFlags,
  parseValue,
  positiveNumber,
  type ReadingFlags,
  type ReportFlags,
  reportOption,
  wholeNumber,
  withColumnFlags,
  withCommonFlags,
  withReadingFlags,
} from './flags.ts';
import { type TargetFlags, type TuningFlags, withTargetFlags, withTuningFlags } from './tuning-flags.ts';

export const TABLE_STYLES = ['text', 'csv', 'markdown', 'latex', 'json'] as const;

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

const queueOption = (description: string): Option => new Option('--queue <url>', description).env('TWINFOLD_QUEUE');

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

export function addWorker(program: Command): void {
  const command = program
    .command('worker')
    .description('run the trials that `compare --queue` sends, until stopped')
    .addOption(queueOption('a redis:// URL').makeOptionMandatory())
    .option('--lock <seconds>', 'how long a silent worker keeps its trials', positiveNumber, 30)
    .action(async (flags: CommonFlags & { queue: string; lock: number }) => {
      const [{ serve }, { startSession }] = await Promise.all([
        import('../queue/worker.ts'),
        import('../io/session.ts'),
      ]);
      await serve(flags.queue, flags.lock, startSession(flags));
    });
  withCommonFlags(command);
}
