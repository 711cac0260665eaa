import { TwinfoldError } from '@twinfold/core';
import { type BinaryClass, type BinaryProblem, type FitContext, option } from '@twinfold/estimator';
import { graphOptions } from '@twinfold/estimator/internal';
import { filled } from '@twinfold/linalg';
import { problemNeighbors } from '../core/neighbors.ts';

export const entropyOptions = {
  neighbors: {
    ...graphOptions.neighbors,
    description: 'Nearest rows whose mix of classes gives a row’s entropy.',
    grid: [5, 10],
  },
  bins: option.integer('Number of entropy levels.', { atLeast: 1, default: 10 }),
  beta: option.number('Membership lost per entropy level; at most 1/(bins − 1).', {
    atLeast: 0,
    default: 0.05,
    grid: [0.05, 0.1],
  }),
};

export function checkEntropyOptions({ bins, beta }: { bins: number; beta: number }): void {
  if (beta <= 1 / (bins - 1)) return;
  throw new TwinfoldError(
    'invalid-option',
    `beta must be at most 1/(bins − 1), which is 1/${bins - 1}, not ${beta}. Lower beta or bins.`,
  );
}

/** The class with fewer rows; on a tie, class +1. */
export function minorityOf({ positive, negative }: BinaryProblem): BinaryClass {
  return positive.members.length <= negative.members.length ? positive : negative;
}

/** 1 for minority rows, and 1 − beta·level for majority rows, where the level rises with the entropy of their neighbours. */
export async function entropyMemberships(
  problem: BinaryProblem,
  { neighbors, bins, beta }: { neighbors: number; bins: number; beta: number },
  context: FitContext,
): Promise<Float64Array> {
  const memberships = filled(problem.rows.length, 1);
  if (beta === 0 || bins === 1) return memberships;
  const minority = minorityOf(problem);
  const { members } = problem.opponentOf(minority);
  const { k, indices } = await problemNeighbors(problem, neighbors, context);
  const entropies = Float64Array.from(members, (i) => {
    let count = 0;
    for (let at = i * k; at < (i + 1) * k; at++) if (problem.signs[indices[at]] === minority.sign) count++;
    const share = Math.min(count, k - count) / k;
    return share > 0 ? -share * Math.log(share) - (1 - share) * Math.log(1 - share) : 0;
  });
  const least = entropies.reduce((a, b) => Math.min(a, b));
  const span = entropies.reduce((a, b) => Math.max(a, b)) - least;
  for (const [position, entropy] of entropies.entries()) {
    const level = span > 0 ? Math.min(bins - 1, Math.floor((bins * (entropy - least)) / span)) : 0;
    memberships[members[position]] = Math.max(0, 1 - beta * level);
  }
  return memberships;
}
