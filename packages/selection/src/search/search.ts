import { type Controls, Monitor, pick } from '@twinfold/core';
import type { AnyEstimatorClass, AnyModel, AnyOptions, Label, Side } from '@twinfold/estimator';
import { declaredGrid, encodeLabels, readSide, readTargets, selectSide } from '@twinfold/estimator/internal';
import { asMatrix, type MatrixInput } from '@twinfold/linalg';
import { findMetric, type MetricName } from '../metrics/named.ts';
import { kFold, type Split, stratifiedKFold } from '../splits.ts';
import { tryCandidates } from './evaluate.ts';
import { predictionsOf } from './predictions.ts';
import { expandGrid, type Grid } from './space.ts';
import { runSearch, type StrategyOptions } from './strategies.ts';
import type { Evaluate, Trial } from './trials.ts';

export interface SearchOptions extends StrategyOptions, Controls {
  /** By default, the grid that the method declares. */
  grid?: Grid;
  /** Options that stay fixed. */
  options?: AnyOptions;
  /** A number of folds (default 5; stratified for a classifier), or the splits themselves. */
  folds?: number | readonly Split[];
  metric?: MetricName;
  side?: Side;
  /** Seconds after which no further trial starts. */
  timeLimit?: number;
}

export interface SearchResult {
  /** The best candidate, fitted on all rows. */
  model: AnyModel;
  /** Best first. The best mean is a little optimistic, being the best of many. */
  trials: Trial[];
}

export function taskOf({ method }: AnyEstimatorClass, options: AnyOptions = {}): 'classification' | 'regression' {
  return method.task === 'regression' || options.task === 'regression' ? 'regression' : 'classification';
}

/** Tunes a classifier or a regressor by cross-validation on a matrix as it is. To scale inside each fold, use `train`. */
export async function search(
  Estimator: AnyEstimatorClass,
  input: MatrixInput,
  labels: ArrayLike<Label>,
  settings: SearchOptions = {},
): Promise<SearchResult> {
  const { options: fixed = {}, folds = 5, seed, signal, timeLimit } = settings;
  const X = asMatrix(input);
  const side = readSide(settings.side ?? {}, X);
  const task = taskOf(Estimator, fixed);
  (task === 'regression' ? readTargets : encodeLabels)(labels, X.rows);
  const y = Array.from(labels);
  const candidates = expandGrid(settings.grid ?? declaredGrid(Estimator.method.options, X, fixed), fixed).map(
    (options) => ({ options }),
  );
  for (const { options } of candidates) new Estimator(options);

  const evaluate: Evaluate = (group, { train, test }, deadline) => {
    const [rows, targets, trainingSide, query] = [
      X.selectRows(train),
      pick(y, train),
      selectSide(side, train),
      X.selectRows(test),
    ];
    return tryCandidates(
      group,
      async ({ options }, cache) => {
        const model = await new Estimator(options).fit(rows, targets, { ...trainingSide, signal, cache });
        const predictions = {
          truth: pick(y, test),
          ...predictionsOf(model, query, { tasks: side.tasks && pick(side.tasks, test) }),
        };
        return { predictions, converged: model.report.converged };
      },
      deadline,
    );
  };
  const splits =
    typeof folds !== 'number'
      ? folds
      : task === 'regression'
        ? kFold(X.rows, { folds, seed })
        : stratifiedKFold(y, { folds, seed });
  const monitor = new Monitor(settings);
  const deadline = timeLimit === undefined ? undefined : Date.now() + 1000 * timeLimit;
  const trials = await runSearch(
    candidates,
    {
      evaluate,
      splits,
      metric: findMetric(task, settings.metric),
      monitor: monitor.part(0, 0.95),
      concurrency: 1,
      deadline,
    },
    settings,
  );
  const model = await new Estimator(trials[0].options).fit(X, y, { ...side, signal });
  monitor.progress(1);
  return { model, trials };
}
