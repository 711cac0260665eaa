import { pick } from '@twinfold/core';
import { encode } from '@twinfold/data';
import type { AnyOptions, Label } from '@twinfold/estimator';
import type { Split } from '@twinfold/selection';
import { type FoldOutcome, predictionsOf, tryCandidates } from '@twinfold/selection/internal';
import { create } from '../catalog.ts';
import { type Dataset, targetOf } from '../pipeline/dataset.ts';
import { usableRows } from '../pipeline/fit.ts';
import {
  applySteps,
  type Prepared,
  type PreprocessingOptions,
  prepare,
  preprocessingFor,
  restoreUnits,
} from '../pipeline/prepare.ts';

/** The unit of work of a search: some settings of one method on one split. It is data, never code. */
export interface Job {
  method: string;
  candidates: AnyOptions[];
  split: Split;
  preprocessing: PreprocessingOptions;
  /** A `Date.now()` value, after which the remaining candidates are skipped. */
  deadline?: number;
}

/** Where jobs run: this thread, a pool of threads, or other machines. */
export interface JobRunner {
  readonly concurrency: number;
  run(dataset: Dataset, job: Job, signal?: AbortSignal): Promise<FoldOutcome[]>;
}

/** Fits the preprocessing on the split's training rows alone, and then each candidate. */
export function runJob(
  dataset: Dataset,
  { method, candidates, split, preprocessing: options, deadline }: Job,
  signal?: AbortSignal,
): Promise<FoldOutcome[]> {
  const { features, side } = dataset;
  const truth = pick(targetOf(dataset).y, split.test) as Label[];
  const querySide = { tasks: side.tasks && pick(side.tasks, split.test) };
  const prepareSplit = async (): Promise<Prepared & { query: Prepared['X'] }> => {
    const prepared = await prepare(
      dataset,
      { ...preprocessingFor(method, options), signal },
      usableRows(dataset, method, candidates[0], split.train),
    );
    const { encodings, steps } = prepared.preprocessing;
    return { ...prepared, query: applySteps(steps, encode(encodings, features, { rows: split.test })) };
  };
  let prepared: ReturnType<typeof prepareSplit> | undefined;
  return tryCandidates(
    candidates.map((candidate) => ({ options: candidate })),
    async (candidate, cache) => {
      prepared ??= prepareSplit();
      const { preprocessing, X, y, side: trainingSide, query } = await prepared;
      const model = await create(method, candidate.options).fit(X, y, { ...trainingSide, signal, cache });
      const { predicted, ...scores } = predictionsOf(model, query, querySide);
      return {
        predictions: { truth, predicted: restoreUnits(preprocessing, predicted), ...scores },
        converged: model.report.converged,
      };
    },
    deadline,
  );
}

export const thisThread: JobRunner = { concurrency: 1, run: runJob };
