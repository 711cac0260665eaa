import type { Command } from 'commander';
import {
  type ColumnFlags,
  type CommonFlags,
  type MethodFlags,
  type ReadingFlags,
  type ReportFlags,
  reportOption,
  withColumnFlags,
  withCommonFlags,
  withMethodFlags,
  withReadingFlags,
} from './flags.ts';
import { positiveNumber, wholeNumber } from './parsers.ts';
import { type TargetFlags, type TuningFlags, withTargetFlags, withTuningFlags } from './tuning-flags.ts';

export type TrainFlags = CommonFlags &
  ReportFlags &
  ReadingFlags &
  ColumnFlags &
  MethodFlags &
  TargetFlags &
  TuningFlags & { out?: string; embed?: string; components?: number; timeLimit?: number };

export function addTrain(program: Command): void {
  const command = program
    .command('train')
    .description('choose a method by cross-validation, fit it and save the model')
    .argument('<file>', 'a table, or - for standard input')
    .option('--out <model>', 'where to save the model; default NAME.model.json')
    .addOption(reportOption())
    .action(async (file: string, flags: TrainFlags) => (await import('../run/train.ts')).runTrain(file, flags));
  withMethodFlags(withTargetFlags(command), 'a few compete')
    .option('--embed <id>', 'an embedding, such as pca, to apply before the method')
    .option('--components <n>', 'of that embedding', wholeNumber(1));
  withTuningFlags(command).option('--time-limit <seconds>', 'start no further trial after this long', positiveNumber);
  withCommonFlags(withReadingFlags(withColumnFlags(command)));
}
