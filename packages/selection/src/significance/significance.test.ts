import { expect, test } from 'vitest';
import { compareScores, holm, wilcoxon } from '../index.ts';

// The expected values are SciPy's: friedmanchisquare, f.sf, studentized_range, wilcoxon and permutation_test.
const TABLE = [
  [73.61, 81.61, 79.31, 81.61],
  [82.69, 88.95, 85.19, 85.27],
  [71.13, 69.87, 74.46, 71.25],
  [77.11, 76.86, 82.87, 77.21],
  [75.22, 71.68, 74.24, 75.36],
  [71.41, 73.16, 76.59, 72.12],
  [71.65, 72.71, 74.61, 75.54],
  [76.79, 74.43, 80.12, 76.17],
  [78.49, 76.75, 79.72, 79.05],
];
const near = (value, digits = 7) => expect.closeTo(value, digits);

test('the tests over data sets match SciPy', async () => {
  const result = await compareScores(TABLE);
  expect(result).toMatchObject({
    meanRanks: [3.222222222, 3.055555556, 1.777777778, 1.944444444].map((rank) => near(rank)),
    friedman: { statistic: near(9.06741573), p: near(0.028407857) },
    imanDavenport: { statistic: near(4.045112782), p: near(0.018435737) },
    criticalDifference: near(1.563463, 4),
  });
  expect(result.pairs.slice(0, 3).map(({ p }) => p)).toEqual([0.91015625, 0.0078125, 0.0390625]);
  expect(result.pairs[4]).toMatchObject({ first: 1, second: 3, wins: 2, ties: 1, losses: 6 });
});

test('Wilcoxon matches SciPy with ties and zeros, exactly and for many pairs', async () => {
  expect((await wilcoxon([3, 1, 4, 1, 5, 9, 2, 6], [1, 2, 2, 1, 3, 5, 1, 7])).p).toEqual(near(0.109375));
  const series = (step, modulus) => Array.from({ length: 60 }, (_, i) => (i * step) % modulus);
  expect(await wilcoxon(series(7, 11), series(5, 9))).toEqual({ statistic: 551.0, p: near(0.065822592) });
});

test('Holm steps down, and never falls', () => {
  expect(holm([0.01, 0.04, 0.03, 0.005])).toEqual([0.03, 0.06, 0.06, 0.02]);
});

test('equal methods show no difference, and a failure ranks last', async () => {
  expect(
    await compareScores([
      [1, 1],
      [2, 2],
    ]),
  ).toMatchObject({ friedman: { p: 1 }, imanDavenport: { p: 1 }, pairs: [{ ties: 2, holmP: 1 }] });
  expect(
    (
      await compareScores(
        [
          [NaN, 5, 4],
          [NaN, 3, 2],
        ],
        { loss: true },
      )
    ).meanRanks,
  ).toEqual([3, 2, 1]);
});
