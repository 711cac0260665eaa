import { describeValue, TwinfoldError } from '@twinfold/core';
import { refine } from './bayesian.ts';
import { halve } from './halving.ts';
import { type Candidate, sampleCandidates } from './space.ts';
import { runTrials, type Trial, type TrialPlan } from './trials.ts';

export const STRATEGIES = ['grid', 'random', 'halving', 'bayesian'] as const;

export type Strategy = (typeof STRATEGIES)[number];

export interface StrategyOptions {
  /** Default `grid`. */
  strategy?: Strategy;
  /** How many candidates a `random` search draws (default 20), or the most that a `bayesian` one adds to the grid (200). */
  trials?: number;
  seed?: number;
}

/** Searches among the candidates. The first trial returned is the best, and has run on every split; if all fail, this throws the reason. */
export async function runSearch(
  candidates: readonly Candidate[],
  plan: TrialPlan,
  { strategy = 'grid', trials = strategy === 'bayesian' ? 200 : 20, seed = 0 }: StrategyOptions,
): Promise<Trial[]> {
  if (!STRATEGIES.includes(strategy))
    throw new TwinfoldError(
      'invalid-option',
      `The search must be one of ${STRATEGIES.join(', ')}, not ${describeValue(strategy)}.`,
    );
  if (!Number.isInteger(trials) || trials < 1)
    throw new TwinfoldError('invalid-option', `trials must be a whole number from 1, not ${describeValue(trials)}.`);
  const searches = {
    grid: () => runTrials(candidates, plan),
    random: () => runTrials(sampleCandidates(candidates, trials, seed), plan),
    halving: () => halve(candidates, plan, seed),
    bayesian: () => refine(candidates, plan, trials, seed),
  };
  const ranked = await searches[candidates.length > 1 ? strategy : 'grid']();
  const { failure } = ranked[0];
  if (failure) throw new TwinfoldError(failure.code, failure.message);
  return ranked;
}
