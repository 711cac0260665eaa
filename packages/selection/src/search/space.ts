import { describeValue, Random, range, TwinfoldError } from '@twinfold/core';
import type { AnyOptions } from '@twinfold/estimator';

/** The values to try for each option. */
export type Grid = Readonly<Record<string, readonly unknown[]>>;

/** One thing to try: options, and where several methods compete, whose they are. */
export interface Candidate {
  readonly method?: string;
  readonly options: AnyOptions;
}

const MOST_POINTS = 100_000;

/** Every combination. The first option varies fastest: list the penalty first, so that each fit starts from a near one. */
export function expandGrid(grid: Grid, fixed: AnyOptions = {}): AnyOptions[] {
  return Object.entries(grid).reduce<AnyOptions[]>(
    (points, [name, values]) => {
      if (!Array.isArray(values) || values.length === 0)
        throw new TwinfoldError(
          'invalid-option',
          `The grid of ${name} must be a list of values, not ${describeValue(values)}.`,
        );
      if (points.length * values.length > MOST_POINTS)
        throw new TwinfoldError('too-large', `The grid has over ${MOST_POINTS} points. List fewer values.`);
      return values.flatMap((value) => points.map((point) => ({ ...point, [name]: value })));
    },
    [fixed],
  );
}

/** A seeded sample, in the original order. */
export function sampleCandidates(candidates: readonly Candidate[], count: number, seed: number): Candidate[] {
  return Array.from(
    count >= candidates.length ? range(candidates.length) : new Random(seed).sample(candidates.length, count),
    (k) => candidates[k],
  );
}

const SHAPING_OPTIONS = ['kernel', 'gamma', 'degree', 'coef0', 'basis'];

/** Candidates of one method and kernel: what they compute, they can share. */
export function groupBySharedWork(candidates: readonly Candidate[]): Candidate[][] {
  const groups = new Map<string, Candidate[]>();
  for (const candidate of candidates) {
    const key = JSON.stringify([candidate.method, ...SHAPING_OPTIONS.map((name) => candidate.options[name])]);
    if (!groups.get(key)?.push(candidate)) groups.set(key, [candidate]);
  }
  return [...groups.values()];
}
