import { blobs, hideLabels, largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { logCdf } from './null-category/normal.ts';
import { NullCategoryGp } from './null-category-gp.ts';

const { X, y } = blobs({ rows: 60, gap: 5 });
const shown = hideLabels(y, 6);
const fit = (options, rows = X, labels = shown) => new NullCategoryGp({ gamma: 0.3, ...options }).fit(rows, labels);

test('log Φ is accurate on both sides of its seam, and far into the tail', () => {
  const known = [
    [0, 0.5],
    [1, 0.8413447460685429],
    [-2, 0.022750131948179195],
    [-3, 0.0013498980316300933],
    [-10, 7.619853024160527e-24],
  ];
  for (const [x, share] of known) expect(logCdf(x)).toBeCloseTo(Math.log(share), 12);
  expect(logCdf(-3 + 1e-13)).toBeCloseTo(logCdf(-3), 11);
  expect(logCdf(-40)).toBeCloseTo(-804.6084420137538, 9);
});

test('a smaller active set is a prefix of a larger, and no variance rises', async () => {
  const [small, large] = [(await fit({ activeRows: 8 })).details, (await fit({ activeRows: 20 })).details];
  expect(large.activeRows.slice(0, 8)).toEqual(small.activeRows);
  expect(large.latentVariance.every((variance, i) => variance >= 0 && variance <= small.latentVariance[i])).toBe(true);
});

test('prediction gives the filter’s own means and variances', async () => {
  const { details, trainingScores } = await fit({ noise: 1 });
  const want = details.latentMean.map((mean, i) => {
    const [above, below] = [mean, -mean].map((m) =>
      Math.exp(logCdf((m - 0.5) / Math.sqrt(details.latentVariance[i] + 1))),
    );
    return above / (above + below);
  });
  expect(largestError(trainingScores.getColumn(1), want)).toBeLessThan(1e-9);
});

test('exchanging the classes negates the means, and a far row is never taken', async () => {
  const rows = [...X, [500, 500]];
  const { details } = await fit({}, rows, [...shown, null]);
  const swapped = await fit({}, rows, [...shown.map((label) => (label === null ? null : 1 - label)), null]);
  expect(
    largestError(
      swapped.details.latentMean.map((mean) => -mean),
      details.latentMean,
    ),
  ).toBeLessThan(1e-9);
  expect(details.activeRows).not.toContain(60);
});

test('an empty active set predicts from the prior', async () => {
  const model = await fit({ tolerance: 1, missingRatio: 3 });
  expect(
    largestError(NullCategoryGp.load(JSON.parse(JSON.stringify(model))).scores([[0, 0]]), [[0.25, 0.75]]),
  ).toBeLessThan(1e-12);
});
