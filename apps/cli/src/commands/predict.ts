import type { Command } from 'commander';
import { type CommonFlags, type ReadingFlags, withCommonFlags, withReadingFlags, withSettledFlags } from './flags.ts';

export type PredictFlags = CommonFlags & ReadingFlags & { out?: string; probabilities?: boolean };

export function addPredict(program: Command): void {
  const command = program
    .command('predict')
    .description('write the table with a column of predictions')
    .argument('<model>', 'a model file')
    .argument('<file>', 'a table, or - for standard input')
    .option('--out <file>', 'default standard output')
    .option('--probabilities', 'add a calibrated probability for each class')
    .action(async (model: string, file: string, flags: PredictFlags) =>
      (await import('../run/predict.ts')).runPredict(model, file, flags),
    );
  withCommonFlags(withReadingFlags(withSettledFlags(command)));
}
