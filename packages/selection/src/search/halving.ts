import { sum } from '@twinfold/core';
import { thinSplit } from '../splits.ts';
import type { Candidate } from './space.ts';
import { runTrials, type Trial, type TrialPlan } from './trials.ts';

const GROWTH = 3;
const KEPT_SHARE = 1 / 5;
const LEAST_ROWS = 500;
const EARLY_FOLDS = 2;
const EARLY_TEST_ROWS = 2000;

/**
 * Successive halving (Jamieson and Talwalkar, "Non-stochastic best arm identification and hyperparameter optimization",
 * 2016): every candidate runs on few rows, and the best fifth go on to three times as many. The trials of the last round
 * come first; the others follow, each as it was when it was dropped.
 */
export async function halve(candidates: readonly Candidate[], plan: TrialPlan, seed: number): Promise<Trial[]> {
  const rows = plan.splits[0].train.length;
  const rounds = [{ rows, count: 0 }];
  const affordable = Math.ceil(Math.log(candidates.length / 2) / Math.log(1 / KEPT_SHARE));
  do rounds.unshift({ rows: Math.min(rows, Math.max(LEAST_ROWS, Math.ceil(rounds[0].rows / GROWTH))), count: 0 });
  while (rounds.length <= affordable && rounds[0].rows > 2 * LEAST_ROWS);
  for (const [k, round] of rounds.entries()) round.count = Math.max(2, Math.ceil(candidates.length * KEPT_SHARE ** k));
  // A fit costs between rows and rows².
  const costs = rounds.map(
    (round, k) => round.count * round.rows ** 1.4 * (k < rounds.length - 1 ? EARLY_FOLDS : plan.splits.length),
  );

  let ranked: Trial[] = [];
  for (const [k, round] of rounds.entries()) {
    const late = plan.deadline !== undefined && Date.now() > plan.deadline;
    const last = k === rounds.length - 1;
    if (late && k > 0 && !last) continue;
    const survivors = ranked.slice(0, late ? 1 : round.count);
    // A sample may lack a class, so a failure on it is not final: failed trials rank last, but may still go on.
    const entrants =
      k === 0 ? candidates : candidates.filter(({ options }) => survivors.some((trial) => trial.options === options));
    const splits = last
      ? plan.splits
      : plan.splits.slice(0, EARLY_FOLDS).map((split) => thinSplit(split, round.rows, EARLY_TEST_ROWS, seed));
    const monitor = plan.monitor.part(sum(costs.slice(0, k)) / sum(costs), sum(costs.slice(0, k + 1)) / sum(costs));
    const trials = await runTrials(entrants, { ...plan, splits, monitor });
    for (const earlier of ranked) earlier.predictions = undefined;
    ranked = [...trials, ...ranked.filter(({ options }) => !trials.some((trial) => trial.options === options))];
  }
  return ranked;
}
