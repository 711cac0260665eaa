// How far two groupings of the same rows agree, whatever their groups are called.
import { describeValue, sum, TwinfoldError } from '@twinfold/core';
import type { Label } from '@twinfold/estimator';
import { requirePaired } from './checks.ts';

/** Numbers the groups in the order of their first rows. */
export function numberGroups(labels: ArrayLike<Label>): { codes: Int32Array; count: number } {
  const known = new Map<Label, number>();
  const codes = Int32Array.from(labels, (label) => known.get(label) ?? known.set(label, known.size).size - 1);
  return { codes, count: known.size };
}

/** The sizes of the groups of each grouping, and of their non-empty intersections. */
function groupSizes(truth: ArrayLike<Label>, predicted: ArrayLike<Label>): number[][] {
  requirePaired(truth, predicted);
  const [first, second] = [numberGroups(truth), numberGroups(predicted)];
  const both = numberGroups(Float64Array.from(first.codes, (code, i) => code * second.count + second.codes[i]));
  return [first, second, both].map(({ codes, count }) => {
    const sizes = new Array<number>(count).fill(0);
    for (const code of codes) sizes[code]++;
    return sizes;
  });
}

const pairs = (count: number): number => (count * (count - 1)) / 2;
const joinedPairs = (sizes: number[]): number => sum(sizes.map(pairs));

/** The share of pairs of rows that both groupings join or both part. Random labels score high: prefer the adjusted index. */
export function randIndex(truth: ArrayLike<Label>, predicted: ArrayLike<Label>): number {
  const [first, second, both] = groupSizes(truth, predicted).map(joinedPairs);
  return truth.length < 2 ? 1 : 1 - (first + second - 2 * both) / pairs(truth.length);
}

/** The Rand index corrected for chance (ARI): 1 for the same grouping, and about 0 for unrelated ones. */
export function adjustedRandIndex(truth: ArrayLike<Label>, predicted: ArrayLike<Label>): number {
  const [first, second, both] = groupSizes(truth, predicted).map(joinedPairs);
  if (first === both && second === both) return 1;
  const chance = (first * second) / pairs(truth.length);
  return (both - chance) / ((first + second) / 2 - chance);
}

const AVERAGES = {
  arithmetic: (a: number, b: number): number => (a + b) / 2,
  geometric: (a: number, b: number): number => Math.sqrt(a * b),
  min: Math.min,
  max: Math.max,
};

/** Mutual information over an `average` of the two entropies (NMI), from 0 to 1. */
export function normalizedMutualInformation(
  truth: ArrayLike<Label>,
  predicted: ArrayLike<Label>,
  { average = 'arithmetic' }: { average?: keyof typeof AVERAGES } = {},
): number {
  if (!Object.hasOwn(AVERAGES, average)) {
    throw new TwinfoldError(
      'invalid-option',
      `average must be one of ${Object.keys(AVERAGES).join(', ')}, not ${describeValue(average)}.`,
    );
  }
  const [first, second, both] = groupSizes(truth, predicted).map((sizes) =>
    sum(sizes.map((size) => (size / truth.length) * Math.log(truth.length / size))),
  );
  if (first === 0 || second === 0) return first === second ? 1 : 0;
  return Math.min(1, Math.max(0, first + second - both) / AVERAGES[average](first, second));
}
