import { type ErrorCode, type Monitor, mean, sum } from '@twinfold/core';
import { type MetricName, metrics, type Predictions } from '../metrics/named.ts';
import type { Split } from '../splits.ts';
import { type Candidate, groupBySharedWork } from './space.ts';

export interface Failure {
  code: ErrorCode;
  message: string;
}

/** One candidate on one split: what it predicted for the test rows, or why it could not. */
export type FoldOutcome = { predictions: Predictions; converged: boolean; seconds: number } | { failure: Failure };

/**
 * Fits each candidate in turn on a split's training rows. Once `deadline` (a `Date.now()` value) has passed it
 * returns early, with at least the first outcome.
 */
export type Evaluate = (candidates: readonly Candidate[], split: Split, deadline?: number) => Promise<FoldOutcome[]>;

export interface Trial extends Candidate {
  /** The metric on each fold, and their mean and deviation. The mean is NaN if the trial failed. */
  scores: number[];
  mean: number;
  deviation: number;
  /** The training rows of its first fold: fewer than all if it was dropped early. */
  rows: number;
  seconds: number;
  converged: boolean;
  failure?: Failure;
  /** What it predicted on each fold. Only the best trial keeps these. */
  predictions?: Predictions[];
}

export interface TrialPlan {
  evaluate: Evaluate;
  splits: readonly Split[];
  metric: MetricName;
  monitor: Monitor;
  /** How many calls of `evaluate` may run at once. Results do not depend on it. */
  concurrency: number;
  deadline?: number;
}

/** Best first. Failed trials go last, and ties keep their order. */
export function rankTrials(trials: readonly Trial[], metric: MetricName): Trial[] {
  const merit = ({ mean: score }: Trial): number =>
    Number.isNaN(score) ? -Number.MAX_VALUE : metrics[metric].loss ? -score : score;
  return trials.toSorted((a, b) => merit(b) - merit(a));
}

/** Cross-validates every candidate, or as many as the deadline allows. Best first. */
export async function runTrials(candidates: readonly Candidate[], plan: TrialPlan): Promise<Trial[]> {
  const { evaluate, splits, metric, monitor, concurrency, deadline } = plan;
  const groups = groupBySharedWork(candidates);
  const trials: Trial[][] = groups.map(() => []);
  const pending = groups.map(() => new Map<number, FoldOutcome[]>());
  const jobs = groups.flatMap((_, group) => splits.map((_, fold) => ({ group, fold }))).values();
  let finished = 0;

  const work = async (): Promise<void> => {
    for (const { group, fold } of jobs) {
      if (group > 0 && deadline !== undefined && Date.now() > deadline) return;
      pending[group].set(fold, await evaluate(groups[group], splits[fold], deadline));
      if (pending[group].size === splits.length) {
        const byFold = splits.map((_, k) => pending[group].get(k) ?? []);
        pending[group].clear();
        const complete = groups[group].slice(0, Math.min(...byFold.map(({ length }) => length)));
        trials[group] = complete.map((candidate, k) =>
          summarise(
            candidate,
            byFold.map((outcomes) => outcomes[k]),
            plan,
          ),
        );
        for (const beaten of rankTrials(trials.flat(), metric).slice(1)) beaten.predictions = undefined;
      }
      finished += groups[group].length;
      await monitor.checkpoint(finished / (candidates.length * splits.length));
    }
  };
  await Promise.all(Array.from({ length: concurrency }, work));
  return rankTrials(trials.flat(), metric);
}

function summarise(candidate: Candidate, outcomes: readonly FoldOutcome[], { metric, splits }: TrialPlan): Trial {
  const fitted = outcomes.filter((outcome) => 'predictions' in outcome);
  const failure = outcomes.find((outcome) => 'failure' in outcome)?.failure;
  const scores = failure ? [] : fitted.map(({ predictions }) => metrics[metric].of(predictions));
  // A fold of one class has no AUC.
  const defined = scores.filter((score) => !Number.isNaN(score));
  // Rounded, so that the order of a sum cannot break a tie.
  const average = Number(mean(defined).toPrecision(12));
  return {
    ...candidate,
    scores,
    mean: average,
    deviation: Math.sqrt(sum(defined.map((score) => (score - average) ** 2)) / Math.max(1, defined.length - 1)),
    rows: splits[0].train.length,
    seconds: sum(fitted.map(({ seconds }) => seconds)),
    converged: fitted.every(({ converged }) => converged),
    failure,
    predictions: fitted.map(({ predictions }) => predictions),
  };
}
