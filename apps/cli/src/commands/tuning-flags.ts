import type { Command } from 'commander';
import type { Strategy } from 'twinfold';
import { choice } from './flags.ts';
import { assignments, list, parseValue, wholeNumber } from './parsers.ts';

export interface TargetFlags {
  target?: string;
  task?: 'classification' | 'regression';
  taskColumn?: string;
  views?: string[][];
}

export interface TuningFlags {
  tune: boolean;
  folds?: number;
  metric?: string;
  search?: Strategy;
  grid?: Record<string, unknown[]>;
  trials?: number;
  groups?: string;
}

const views = (text: string, earlier: string[][] = []): string[][] => [
  ...earlier,
  ...text.split(';').map((group) => list(group)),
];

export function withTargetFlags(command: Command): Command {
  return command
    .option('--target <column>', 'what to predict; default the last column')
    .addOption(choice('--task <task>', 'default whichever the target looks like', ['classification', 'regression']))
    .option(
      '--views <columns>',
      'a group of columns for a multi-view method; repeat it, or separate groups by ";"',
      views,
    )
    .option('--task-column <column>', 'each row’s task, for a multi-task method');
}

export function withTuningFlags(command: Command): Command {
  return command
    .optionsGroup('Tuning:')
    .option('--no-tune', 'keep the options at their defaults')
    .option('--folds <n>', 'of the cross-validation; default 5', wholeNumber(2))
    .option('--metric <name>', 'accuracy, balanced-accuracy, f1, g-mean or auc; rmse, mae or r2')
    .addOption(
      choice('--search <strategy>', 'default grid, or halving past 1,000 rows', [
        'grid',
        'random',
        'halving',
        'bayesian',
      ]),
    )
    .option(
      '--grid <name=a,b,c>',
      'values to try, in place of the declared grid; repeatable',
      assignments((values) => list(values).map(parseValue)),
    )
    .option('--trials <n>', 'how many a random search draws (20), or a Bayesian one adds at most (200)', wholeNumber(1))
    .option('--groups <column>', 'keep the rows that share its value in one fold');
}

/** A lone `--views a,b` can only mean two views of one entry each. */
export function viewsOf({ views: groups }: TargetFlags): string[][] | undefined {
  return groups?.length === 1 ? groups[0].map((entry) => [entry]) : groups;
}
