import { sum } from '@twinfold/core';
import { distributions } from './distributions.ts';
import { ranksOf, rounded, tieTerm } from './ranks.ts';

const MOST_EXACT_PAIRS = 50;

/**
 * The two-sided signed-rank test of Wilcoxon (1945) on paired scores. Equal pairs are dropped. The p-value is exact,
 * ties included, up to 50 pairs, and by the normal approximation beyond.
 */
export async function wilcoxon(
  first: readonly number[],
  second: readonly number[],
): Promise<{ statistic: number; p: number }> {
  const differences = first.flatMap((score, k) =>
    rounded(score) === rounded(second[k]) ? [] : [Number((score - second[k]).toPrecision(9))],
  );
  const ranks = ranksOf(differences.map(Math.abs));
  const count = ranks.length;
  const positive = sum(ranks.filter((_, k) => differences[k] > 0));
  const statistic = Math.min(positive, sum(ranks) - positive);
  if (count > MOST_EXACT_PAIRS) {
    const variance = (count * (count + 1) * (2 * count + 1)) / 24 - tieTerm(ranks) / 48;
    return { statistic, p: 2 * (await distributions()).normalTail((sum(ranks) / 2 - statistic) / Math.sqrt(variance)) };
  }
  // The chance of each doubled rank sum up to the statistic, when every sign is a coin toss.
  let chances = new Float64Array(2 * statistic + 1).fill(1, 0, 1);
  for (const rank of ranks)
    chances = chances.map((chance, total, before) => (chance + (before[total - 2 * rank] ?? 0)) / 2);
  return { statistic, p: Math.min(1, 2 * sum(chances)) };
}

/** The p-values of a family of tests, adjusted by Holm's step-down rule (1979). */
export function holm(pValues: readonly number[]): number[] {
  const ascending = pValues.toSorted((a, b) => a - b);
  return pValues.map((p) =>
    Math.min(1, Math.max(...ascending.filter((other) => other <= p).map((other, k) => (pValues.length - k) * other))),
  );
}
