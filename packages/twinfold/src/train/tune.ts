import { describeValue, type Monitor, pick, Random, TwinfoldError } from '@twinfold/core';
import type { Target } from '@twinfold/data';
import type { AnyOptions } from '@twinfold/estimator';
import type { MetricName, StrategyOptions, Trial } from '@twinfold/selection';
import { findMetric, runSearch, type TrialPlan } from '@twinfold/selection/internal';
import { type Dataset, targetOf } from '../pipeline/dataset.ts';
import { type PreprocessingOptions, prepare, preprocessingFor } from '../pipeline/prepare.ts';
import { type CandidateOptions, candidatesFor, forRowShare } from './candidates.ts';
import { tuningFolds } from './folds.ts';
import { type JobRunner, thisThread } from './job.ts';

export interface TuningOptions extends CandidateOptions, PreprocessingOptions, StrategyOptions {
  /** Default 5. */
  folds?: number;
  /** What tuning optimises; by default accuracy, or RMSE. */
  metric?: string;
  /** Seconds after which no further trial starts. */
  timeLimit?: number;
  /** For the command line's threads; not a stable interface. */
  runner?: JobRunner;
}

/** Past this many rows the default search is successive halving, unless the caller gave the grid. */
const MOST_EXHAUSTIVE_ROWS = 1000;
const MOST_CLASSES = 200;

export interface Tuning {
  metric: MetricName;
  method: string;
  options: AnyOptions;
  /** Best first. */
  trials: Trial[];
}

/**
 * Cross-validates the candidates on `rows`, with the preprocessing fitted inside each fold. Without `validate`, nothing
 * is run where there is no choice to make or no row to hold out.
 */
export async function tune(
  dataset: Dataset,
  rows: Int32Array,
  options: TuningOptions & { validate?: boolean },
  monitor: Monitor,
): Promise<Tuning> {
  const { runner = thisThread, timeLimit, scale, textWeighting, steps, seed = 0, validate = true } = options;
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
  const labelled = rows.filter((row) => target.y[row] !== null).length;
  const splits = tuningFolds(dataset, rows, {
    seed,
    folds: validate || labelled >= 10 * (options.folds ?? 5) ? options.folds : undefined,
  });
  const candidates = candidatesFor(dataset, target, sample.X, rows.length, {
    ...options,
    tune: options.tune !== false && splits.length > 0,
  });
  if (!validate && (candidates.length === 1 || splits.length === 0))
    return { metric, method: candidates[0].method as string, options: candidates[0].options, trials: [] };
  if (splits.length === 0) {
    throw new TwinfoldError(
      'invalid-input',
      `The target ${describeValue(target.name)} has too few rows of any one value to learn from. Choose another with --target.`,
    );
  }

  const evaluate: TrialPlan['evaluate'] = (group, split, until) => {
    const method = group[0].method as string;
    const scaled = group.map((candidate) => forRowShare(method, candidate.options, split.train.length / rows.length));
    return runner.run(dataset, { method, candidates: scaled, split, preprocessing, deadline: until }, monitor.signal);
  };
  const strategy = options.strategy ?? (labelled > MOST_EXHAUSTIVE_ROWS && !options.grid ? 'halving' : 'grid');
  const trials = await runSearch(
    candidates,
    { evaluate, splits, concurrency: runner.concurrency, metric, monitor, deadline },
    { ...options, strategy },
  );
  return { metric, method: trials[0].method as string, options: trials[0].options, trials };
}

export function requireLearnable({ name, task, y }: Target, rows: Int32Array): void {
  if (task === 'regression') return;
  const labels = pick(y, rows).filter((label) => label !== null);
  const classes = new Set(labels).size;
  const subject = `The target ${describeValue(name)}`;
  if (classes < 2)
    throw new TwinfoldError(
      'invalid-input',
      `${subject} has only one class, ${describeValue(labels[0])}. At least two are needed; label a row of another, or choose another column with --target.`,
    );
  if (classes > MOST_CLASSES || (classes > 30 && classes > labels.length / 2)) {
    throw new TwinfoldError(
      'invalid-input',
      `${subject} has ${classes} different values in ${labels.length} rows, too many for classes. Choose another column with --target, or set --task regression.`,
    );
  }
}
