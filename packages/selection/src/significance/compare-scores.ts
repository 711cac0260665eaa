import { mean, sum, TwinfoldError } from '@twinfold/core';
import { distributions } from './distributions.ts';
import { ranksOf, rounded, tieTerm } from './ranks.ts';
import { holm, wilcoxon } from './wilcoxon.ts';

export interface PairedTest {
  /** Positions of the two methods. Wins and losses are the first's. */
  first: number;
  second: number;
  wins: number;
  ties: number;
  losses: number;
  /** Wilcoxon's, before and after Holm's correction over all pairs. */
  p: number;
  holmP: number;
}

export interface Significance {
  /** For each method; 1 is best. */
  meanRanks: number[];
  friedman: { statistic: number; degrees: number; p: number };
  imanDavenport: { statistic: number; degrees: [number, number]; p: number };
  /** Nemenyi's: mean ranks further apart than this differ at the 5% level. */
  criticalDifference: number;
  pairs: PairedTest[];
}

/**
 * The tests of Demšar, "Statistical comparisons of classifiers over multiple data sets", 2006, on a table with a row per
 * data set and a column per method. Larger is better, unless `loss`. NaN, for a failure, is worse than any score.
 */
export async function compareScores(
  table: readonly (readonly number[])[],
  { loss = false } = {},
): Promise<Significance> {
  const [blocks, methods] = [table.length, table[0]?.length];
  if (blocks < 2 || !(methods >= 2) || table.some((row) => row.length !== methods)) {
    throw new TwinfoldError('invalid-input', 'The tests need a full table of at least two data sets by two methods.');
  }
  const { chiSquareTail, fTail, rangeQuantile } = await distributions();
  const merits = table.map((row) =>
    row.map((score) => (Number.isNaN(score) ? -1e300 : rounded(loss ? -score : score))),
  );
  const ranks = merits.map((row) => ranksOf(row.map((merit) => -merit)));
  const column = (rows: number[][], j: number): number[] => rows.map((row) => row[j]);
  const meanRanks = ranks[0].map((_, j) => mean(column(ranks, j)));

  const untied = 1 - sum(ranks.map(tieTerm)) / (blocks * (methods ** 3 - methods));
  const spread = sum(meanRanks.map((rank) => (rank - (methods + 1) / 2) ** 2));
  const chiSquare = untied > 0 ? rounded((12 * blocks * spread) / (methods * (methods + 1)) / untied) : 0;
  const f = ((blocks - 1) * chiSquare) / (blocks * (methods - 1) - chiSquare);
  const degrees: [number, number] = [methods - 1, (methods - 1) * (blocks - 1)];

  const pairs: Omit<PairedTest, 'holmP'>[] = [];
  for (let first = 0; first < methods; first++) {
    for (let second = first + 1; second < methods; second++) {
      const count = (sign: number): number =>
        merits.filter((row) => Math.sign(row[first] - row[second]) === sign).length;
      const { p } = await wilcoxon(column(merits, first), column(merits, second));
      pairs.push({ first, second, wins: count(1), ties: count(0), losses: count(-1), p });
    }
  }
  const adjusted = holm(pairs.map(({ p }) => p));
  return {
    meanRanks,
    friedman: { statistic: chiSquare, degrees: methods - 1, p: chiSquareTail(chiSquare, methods - 1) },
    imanDavenport: { statistic: f, degrees, p: fTail(f, ...degrees) },
    criticalDifference: rangeQuantile(0.95, methods) * Math.sqrt((methods * (methods + 1)) / (12 * blocks)),
    pairs: pairs.map((pair, k) => ({ ...pair, holmP: adjusted[k] })),
  };
}
