import { describeValue, Monitor, pick, TwinfoldError } from '@twinfold/core';
import { encode } from '@twinfold/data';
import type { Label } from '@twinfold/estimator';
import { adjustedRandIndex, type Split } from '@twinfold/selection';
import { metrics, STRATEGIES } from '@twinfold/selection/internal';
import * as v from 'valibot';
import { autoCluster } from '../auto-cluster/auto-cluster.ts';
import { create, describeMethod } from '../catalog.ts';
import { type Dataset, targetOf } from '../pipeline/dataset.ts';
import { usableRows } from '../pipeline/fit.ts';
import { prepare, preprocessingFor } from '../pipeline/prepare.ts';
import { runJob } from '../train/job.ts';
import { tune } from '../train/tune.ts';
import { outerSplits } from './splits.ts';

const whole = (least: number, most = 2 ** 31): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
const settingsOf = <Value>(value: v.GenericSchema<Value>): v.GenericSchema<Record<string, Value>> =>
  v.record(v.string(), value);

const trialSchema = v.strictObject({
  method: v.string(),
  /** Which of the outer splits. */
  split: whole(0),
  folds: whole(2, 1000),
  repeats: whole(1, 1000),
  innerFolds: whole(2, 1000),
  labels: v.optional(whole(1)),
  seed: whole(-(2 ** 53), 2 ** 53),
  metric: v.optional(v.string()),
  tune: v.boolean(),
  strategy: v.optional(v.picklist(STRATEGIES)),
  trials: v.optional(whole(1)),
  options: settingsOf(v.unknown()),
  grid: v.optional(settingsOf(v.array(v.unknown()))),
  scale: v.optional(v.picklist(['standard', 'none'])),
  textWeighting: v.optional(v.picklist(['tfidf', 'counts'])),
});

/** One method on one outer split, tuning included. It is data, never code, and gives the same score wherever it runs. */
export type ComparisonTrial = v.InferOutput<typeof trialSchema>;

const resultSchema = v.union([
  v.object({
    score: v.pipe(v.number(), v.finite()),
    seconds: v.number(),
    converged: v.boolean(),
    options: settingsOf(v.unknown()),
  }),
  v.object({ failure: v.string() }),
]);

/** `seconds` is the time of the last fit and its predictions, without the tuning. */
export type TrialResult = v.InferOutput<typeof resultSchema>;

export function isTrialResult(value: unknown): value is TrialResult {
  return v.is(resultSchema, value);
}

export function readTrial(value: unknown): ComparisonTrial {
  const { success, output, issues } = v.safeParse(trialSchema, value);
  if (success) return output;
  throw new TwinfoldError(
    'invalid-option',
    `A comparison cannot take ${describeValue(issues[0].input)} for ${v.getDotPath(issues[0]) ?? 'a trial'}.`,
  );
}

/** A trial that cannot be run is a result too, with its reason. */
export async function runTrial(dataset: Dataset, trial: ComparisonTrial, signal?: AbortSignal): Promise<TrialResult> {
  try {
    const split = outerSplits(dataset, trial)[trial.split];
    const run = describeMethod(trial.method).task === 'clustering' ? clusterTrial : predictionTrial;
    const result = await run(dataset, trial, split, signal);
    return 'score' in result && !Number.isFinite(result.score)
      ? { failure: 'The metric is not defined on this fold, whose rows are all of one class.' }
      : result;
  } catch (error) {
    if (signal?.aborted) throw error;
    return { failure: (error as Error).message };
  }
}

async function predictionTrial(
  dataset: Dataset,
  trial: ComparisonTrial,
  split: Split,
  signal?: AbortSignal,
): Promise<TrialResult> {
  const { method, scale, textWeighting, labels } = trial;
  const target = targetOf(dataset);
  // The test rows' labels are gone before anything is fitted. With few labels, their features stay in sight.
  const hidden = new Set(split.test);
  const visible = {
    ...dataset,
    target: { ...target, y: target.y.map((label, row) => (hidden.has(row) ? null : label)) },
  };
  const rows = usableRows(visible, method, trial.options, labels === undefined ? split.train : undefined);
  const { metric, options } = await tune(
    visible,
    rows,
    { ...trial, folds: trial.innerFolds, validate: false },
    new Monitor({ signal }),
  );
  const job = {
    method,
    candidates: [options],
    split: { train: rows, test: split.test },
    preprocessing: { scale, textWeighting },
  };
  const [outcome] = await runJob(visible, job, signal);
  if ('failure' in outcome) return { failure: outcome.failure.message };
  const score = metrics[metric].of({ ...outcome.predictions, truth: pick(target.y, split.test) as Label[] });
  return { score, seconds: outcome.seconds, converged: outcome.converged, options };
}

/** The labels give the number of clusters and the score, and steer nothing else. */
async function clusterTrial(
  dataset: Dataset,
  trial: ComparisonTrial,
  { train, test }: Split,
  signal?: AbortSignal,
): Promise<TrialResult> {
  const { method, options, seed } = trial;
  const { y } = targetOf(dataset);
  const { X, preprocessing } = await prepare({ ...dataset, target: undefined }, preprocessingFor(method, trial), train);
  const fixed = { clusters: new Set(pick(y, train)).size, seed, ...options };
  const chosen =
    trial.tune && method !== 'hmrf-kmeans' ? (await autoCluster(X, { method, options: fixed, signal })).chosen : {};
  const start = performance.now();
  const model = await create(method, { ...fixed, ...chosen }).fit(X, null, { signal });
  const clusters = model.predict?.(encode(preprocessing.encodings, dataset.features, { rows: test })) ?? [];
  const seconds = (performance.now() - start) / 1000;
  return {
    score: adjustedRandIndex(pick(y, test) as Label[], clusters),
    seconds,
    converged: model.report.converged,
    options: { ...fixed, ...chosen },
  };
}
