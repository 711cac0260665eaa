import { blobs, hideLabels, largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { EmGaussian, EmNaiveBayes } from '../index.ts';

const sample = blobs({ rows: 90, columns: 3, classes: 3 });
const X = sample.X.map((row) => row.map((entry) => Math.round(Math.abs(2 * entry + 6))));
const y = hideLabels(sample.y, 9);

test.each([
  [EmNaiveBayes, {}],
  [EmNaiveBayes, { componentsPerClass: 2, init: y.map((label, i) => (label === null ? null : 2 * label + (i % 2))) }],
  ...['tied', 'diagonal', 'full'].map((covariance) => [EmGaussian, { covariance, unlabeledWeight: 0.5 }]),
])('the objective never falls (%#)', async (Estimator, options) => {
  const objectives = [];
  for (const maxIterations of [1, 2, 3, 5, 9])
    objectives.push((await new Estimator({ ...options, maxIterations }).fit(X, y)).details.objective);
  expect(objectives).toEqual(objectives.toSorted((a, b) => a - b));
  expect(objectives[4]).toBeGreaterThan(objectives[0]);
});

test('counts: a weight of 0 drops the unlabelled rows, and twice the rows at half the weight change nothing', async () => {
  const scores = async (options, rows, labels) =>
    (await new EmNaiveBayes({ tolerance: 1e-14, ...options }).fit(rows, labels)).scores(X);
  expect(
    largestError(await scores({ unlabeledWeight: 0 }, X, y), await scores({}, X.slice(0, 9), y.slice(0, 9))),
  ).toBeLessThan(1e-12);
  expect(
    largestError(
      await scores({ unlabeledWeight: 0.5 }, [...X, ...X.slice(9)], [...y, ...y.slice(9)]),
      await scores({}, X, y),
    ),
  ).toBeLessThan(1e-4);
});

test('counts: a long document stays finite, an empty one gets the prior, and a negative count is refused', async () => {
  const model = await new EmNaiveBayes({ unlabeledWeight: 0 }).fit(X.slice(0, 4), y.slice(0, 4));
  expect(largestError(model.scores([[0, 0, 0]]), [[3 / 7, 2 / 7, 2 / 7]])).toBeLessThan(1e-12);
  expect(model.scores([[1e5, 3e4, 9]]).sum()).toBeCloseTo(1, 12);
  expect(() => model.scores([[1, -2, 0]])).toThrow(/row 0, column 1 is negative/);
});

test('Gaussian scores ignore a column’s shift and scale', async () => {
  const fit = (rows) => new EmGaussian({ ridge: 0, covariance: 'full', componentsPerClass: 2 }).fit(rows, y);
  const moved = sample.X.map(([a, b, c]) => [1e6 * a, b + 500, c]);
  expect(largestError((await fit(moved)).trainingScores, (await fit(sample.X)).trainingScores)).toBeLessThan(1e-6);
});
