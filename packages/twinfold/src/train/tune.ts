import { describeValue, type Monitor, pick, Random, TwinfoldError } from '@twinfold/core';
import type { Target } from '@twinfold/data';
import {
  findMetric,
  type MetricName,
  runSearch,
  type StrategyOptions,
  type Trial,
  type TrialPlan,
} from '@twinfold/selection';
import { type Dataset, targetOf } from '../pipeline/dataset.ts';
import { type PreprocessingOptions, prepare, preprocessingFor } from '../pipeline/prepare.ts';
import { type CandidateOptions, candidatesFor } from './candidates.ts';
import { foldsOf } from './folds.ts';
import { type JobRunner, thisThread } from './job.ts';

export interface TuningOptions extends CandidateOptions, PreprocessingOptions, StrategyOptions {
  /** Default 5. */
  folds?: number;
  /** What tuning optimises; by default accuracy, or RMSE. */
  metric?: string;
  /** Seconds after which no further trial starts. */
  timeLimit?: number;
  runner?: JobRunner;
}

/** Past this many rows the default search is successive halving, unless the caller gave the grid. */
const MOST_EXHAUSTIVE_ROWS = 1000;
const MOST_CLASSES = 200;

/** Cross-validates the candidates on `rows`, with the preprocessing fitted inside each fold. Best first. */
export async function tune(
  dataset: Dataset,
  rows: Int32Array,
  options: TuningOptions,
  monitor: Monitor,
): Promise<{ metric: MetricName; trials: Trial[] }> {
  const { runner = thisThread, timeLimit, scale, textWeighting, steps, seed = 0 } = options;
  const deadline = timeLimit === undefined ? undefined : Date.now() + 1000 * timeLimit;
  const target = targetOf(dataset);
  requireLearnable(target, rows);
  const metric = findMetric(target.task, options.metric);
  const preprocessing = { scale, textWeighting, steps };
  const sample = await prepare(
    dataset,
    { ...preprocessingFor(options.method, preprocessing), signal: monitor.signal },
    pick(rows, new Random(seed).sample(rows.length, 5000)),
  );
  const candidates = candidatesFor(dataset, target, sample.X, rows.length, options);
  const plan: TrialPlan = {
    evaluate: (group, split, until) =>
      runner.run(
        dataset,
        {
          method: group[0].method as string,
          candidates: group.map((one) => one.options),
          split,
          preprocessing,
          deadline: until,
        },
        monitor.signal,
      ),
    splits: foldsOf(target, rows, options),
    concurrency: runner.concurrency,
    metric,
    monitor,
    deadline,
  };
  const labelled = rows.filter((row) => target.y[row] !== null).length;
  const strategy = options.strategy ?? (labelled > MOST_EXHAUSTIVE_ROWS && !options.grid ? 'halving' : 'grid');
  return { metric, trials: await runSearch(candidates, plan, { ...options, strategy }) };
}

function requireLearnable({ name, task, y }: Target, rows: Int32Array): void {
  if (task === 'regression') return;
  const labels = pick(y, rows).filter((label) => label !== null);
  const classes = new Set(labels).size;
  const subject = `The target ${describeValue(name)}`;
  if (classes < 2)
    throw new TwinfoldError(
      'invalid-input',
      `${subject} has only one class, ${describeValue(labels[0])}. At least two are needed; choose another column with --target.`,
    );
  if (classes > MOST_CLASSES || (classes > 20 && classes > labels.length / 2)) {
    throw new TwinfoldError(
      'invalid-input',
      `${subject} has ${classes} different values in ${labels.length} rows, too many for classes. Choose another column with --target, or set --task regression.`,
    );
  }
}
