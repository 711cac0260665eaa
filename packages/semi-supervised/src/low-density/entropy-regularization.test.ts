import { blobs, hideLabels, largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { EntropyRegularization } from './entropy-regularization.ts';

const { X, y } = blobs({ rows: 60, classes: 3, gap: 4 });
const shown = hideLabels(y, 9);
const fit = (options, rows = X, labels = shown) =>
  new EntropyRegularization({ tolerance: 1e-9, ...options }).fit(rows, labels);

test('without weight on the unlabelled rows it is logistic regression, whose mean probabilities are the class shares', async () => {
  const model = await fit({ unlabeledWeight: 0 });
  const supervised = await fit({}, X.slice(0, 9), y.slice(0, 9));
  expect(largestError(model.scores(X), supervised.scores(X))).toBeLessThan(1e-6);
  expect(largestError(supervised.trainingScores.mean('column'), [1 / 3, 1 / 3, 1 / 3])).toBeLessThan(1e-8);
});

test('doubling the unlabelled rows at half the weight changes nothing, and nor does a shift', async () => {
  const want = (await fit({ unlabeledWeight: 0.4 })).trainingScores;
  const doubled = await fit({ unlabeledWeight: 0.2 }, [...X, ...X.slice(9)], [...shown, ...shown.slice(9)]);
  const moved = X.map(([a, b]) => [a + 100, b - 7]);
  expect(largestError(doubled.scores(X), want)).toBeLessThan(1e-6);
  expect(largestError((await fit({ unlabeledWeight: 0.4 }, moved)).trainingScores, want)).toBeLessThan(1e-6);
  expect(largestError((await fit({ unlabeledWeight: 0 })).trainingScores, want)).toBeGreaterThan(0.05);
});

test('with little weight decay the boundary moves to the middle of the gap', async () => {
  const line = [[-1], [6], [-2], [-1.5], [3.5], [5], [4]];
  const model = await fit({ c: 1e4, unlabeledWeight: 1 }, line, hideLabels([0, 1, 0, 0, 1, 1, 1], 2));
  expect(model.predict([[1.05], [1.45]])).toEqual([0, 1]);
});

test('a basis of all rows, listed, is the full one', async () => {
  const [listed, full] = [await fit({ kernel: 'rbf', basis: [...X.keys()].reverse() }), await fit({ kernel: 'rbf' })];
  expect(largestError(listed.trainingScores, full.trainingScores)).toBeLessThan(1e-5);
});

test('warns of a collapse, and of its cap', async () => {
  const { report } = await fit({ c: 1e-3, unlabeledWeight: 5 }, X, hideLabels(y, 4));
  expect(report.warnings.join()).toMatch(/one class "0".*raise c/);
  expect((await fit({ maxIterations: 1 })).report.converged).toBe(false);
});
