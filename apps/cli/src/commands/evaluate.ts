import type { Command } from 'commander';
import {
  type CommonFlags,
  type ReadingFlags,
  type ReportFlags,
  reportOption,
  withCommonFlags,
  withReadingFlags,
  withSettledFlags,
} from './flags.ts';

export type EvaluateFlags = CommonFlags & ReportFlags & ReadingFlags & { target?: string };

export function addEvaluate(program: Command): void {
  const command = program
    .command('evaluate')
    .description('score a model on a labelled table')
    .argument('<model>', 'a model file')
    .argument('<file>', 'a table, or - for standard input')
    .option('--target <column>', 'the true values; default the column that the model was trained on')
    .addOption(reportOption())
    .action(async (model: string, file: string, flags: EvaluateFlags) =>
      (await import('../run/evaluate.ts')).runEvaluate(model, file, flags),
    );
  withCommonFlags(withReadingFlags(withSettledFlags(command)));
}
