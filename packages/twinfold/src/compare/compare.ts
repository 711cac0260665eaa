import { type Controls, Monitor, mean, sum } from '@twinfold/core';
import type { AnyOptions } from '@twinfold/estimator';
import { compareScores, type Grid, type MetricName, type Significance } from '@twinfold/selection';
import { metrics } from '@twinfold/selection/internal';
import { create } from '../catalog.ts';
import type { Dataset } from '../pipeline/dataset.ts';
import { commonMetric, shareOut } from './settings.ts';
import { outerSplits } from './splits.ts';
import { type ComparisonTrial, readTrial, runTrial, type TrialResult } from './trial.ts';

export interface Assignment {
  /** The data set's name. */
  name: string;
  dataset: Dataset;
  trial: ComparisonTrial;
}

/** Runs trials wherever it likes, and calls `deliver` once for each, in any order. */
export type TrialExecutor = (
  assignments: readonly Assignment[],
  deliver: (assignment: Assignment, result: TrialResult) => void,
  signal?: AbortSignal,
) => Promise<void>;

export interface CompareOptions
  extends Controls,
    Partial<Omit<ComparisonTrial, 'method' | 'split' | 'options' | 'grid'>> {
  methods: readonly string[];
  /** Each applies to the methods that have it; as `id.name`, to that method alone. */
  options?: AnyOptions;
  grid?: Grid;
  /** For the command line's threads and queue; not a stable interface. By default trials run in turn on this thread. */
  execute?: TrialExecutor;
}

/** One method on one data set. If any trial failed, the mean is NaN. */
export interface ComparisonCell {
  dataset: string;
  method: string;
  mean: number;
  deviation: number;
  /** The mean time of one fit and its predictions. */
  seconds: number;
  trials: TrialResult[];
}

export interface Comparison {
  datasets: string[];
  methods: string[];
  metric: MetricName | 'ari';
  /** The metric's name in words, and whether less is better. */
  title: string;
  loss: boolean;
  /** A row per data set, a cell per method. */
  table: ComparisonCell[][];
  /** Over the data sets or, if there is only one, over its folds. Absent for a single method. */
  significance?: Significance & { over: 'datasets' | 'folds' };
}

const inTurn: TrialExecutor = async (assignments, deliver, signal) => {
  for (const assignment of assignments)
    deliver(assignment, await runTrial(assignment.dataset, assignment.trial, signal));
};

/** Nested cross-validation of several methods on identical folds, with the significance tests. */
export async function compare(
  datasets: readonly { name: string; dataset: Dataset }[],
  settings: CompareOptions,
): Promise<Comparison> {
  const {
    methods,
    execute = inTurn,
    folds = 5,
    repeats = 1,
    innerFolds = 3,
    seed = 0,
    tune = true,
    labels,
    strategy,
    trials,
    scale,
    textWeighting,
  } = settings;
  const metric = commonMetric(datasets, settings);
  const protocol = {
    folds,
    repeats,
    innerFolds,
    labels,
    seed,
    metric: metric === 'ari' ? undefined : metric,
    tune,
    strategy,
    trials,
    scale,
    textWeighting,
  };
  const [options, grids] = [shareOut(settings.options ?? {}, methods), shareOut(settings.grid ?? {}, methods)];
  for (const [k, method] of methods.entries()) create(method, options[k]);
  const cells = datasets.map(({ name, dataset }) => {
    const splits = outerSplits(dataset, protocol);
    return methods.map((method, k) =>
      splits.map((_, split) => ({
        name,
        dataset,
        trial: readTrial({
          ...protocol,
          method,
          split,
          options: options[k],
          grid: Object.keys(grids[k]).length > 0 ? grids[k] : undefined,
        }),
      })),
    );
  });

  const assignments = cells.flat(2);
  const results = new Map<Assignment, TrialResult>();
  const monitor = new Monitor(settings);
  await execute(
    assignments,
    (assignment, result) => monitor.progress(results.set(assignment, result).size / assignments.length, 'Comparing'),
    settings.signal,
  );

  const table = cells.map((row) =>
    row.map((cell) =>
      summarise(
        cell,
        cell.map((assignment) => results.get(assignment) ?? { failure: 'It was never run.' }),
      ),
    ),
  );
  const { title, loss = false } = metric === 'ari' ? { title: 'ARI' } : metrics[metric];
  const over = table.length > 1 ? 'datasets' : 'folds';
  const scores =
    over === 'datasets'
      ? table.map((row) => row.map((cell) => cell.mean))
      : table[0][0].trials.map((_, fold) => table[0].map((cell) => scoreOf(cell.trials[fold])));
  const significance: Comparison['significance'] =
    methods.length > 1 ? { over, ...(await compareScores(scores, { loss })) } : undefined;
  return {
    datasets: datasets.map(({ name }) => name),
    methods: [...methods],
    metric,
    title,
    loss,
    table,
    significance,
  };
}

const scoreOf = (result: TrialResult): number => ('score' in result ? result.score : NaN);

function summarise([{ name, trial }]: Assignment[], trials: TrialResult[]): ComparisonCell {
  const scores = trials.map(scoreOf);
  const average = mean(scores);
  const deviation = Math.sqrt(sum(scores.map((score) => (score - average) ** 2)) / (scores.length - 1));
  return {
    dataset: name,
    method: trial.method,
    mean: average,
    deviation,
    seconds: mean(trials.map((result) => ('seconds' in result ? result.seconds : NaN))),
    trials,
  };
}
