import { blobs, hideLabels, largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { DiscreteRegularization } from './discrete-regularization.ts';
import { LabelSpreading } from './label-spreading.ts';

const { X, y } = blobs({ rows: 45, classes: 3 });
const shown = hideLabels(y, 6);
const fit = (options, rows = X, labels = shown, side = {}) =>
  new DiscreteRegularization({ tolerance: 1e-9, ...options }).fit(rows, labels, side);

test('at p = 2 it labels as label-spreading does, and Newton’s method agrees', async () => {
  const model = await fit({ c: 0.25 });
  expect(model.labels).toEqual((await new LabelSpreading({ alpha: 0.8 }).fit(X, shown)).labels);
  expect(largestError((await fit({ c: 0.25, p: 2 + 1e-9 })).trainingScores, model.trainingScores)).toBeLessThan(1e-7);
});

test.each([1, 1.5, 2, 4])('at p = %d the unnormalised scores keep the targets’ sum and range', async (p) => {
  const { trainingScores, report } = await fit({ p, c: 1, normalized: false, tolerance: 1e-7 });
  expect(report.converged).toBe(true);
  expect(largestError(trainingScores.sum('column'), [-2, -2, -2])).toBeLessThan(1e-5);
  expect(trainingScores.abs().max()).toBeLessThanOrEqual(1);
});

test.each([1.5, 2])(
  'at p = %d the weights’ scale is idle, and rows without edges keep their label or the prior',
  async (p) => {
    const scored = (weight) =>
      fit({ p }, X.slice(0, 6), [0, null, 1, 1, null, 1], {
        graphs: [
          [
            [0, 1, weight],
            [1, 2, 2 * weight],
            [2, 5, weight],
          ],
        ],
      });
    const model = await scored(1);
    expect(largestError((await scored(50)).trainingScores, model.trainingScores)).toBeLessThan(1e-7);
    expect(
      largestError(model.trainingScores.to2DArray().slice(3, 5), [
        [-1, 1],
        [-0.25, 0.25],
      ]),
    ).toBeLessThan(1e-7);
    expect(model.details.unreached).toBe(1);
  },
);

test('warns when a small p and c give one class everything, and refuses p below 1', async () => {
  expect((await fit({ p: 1, c: 0.01, tolerance: 1e-4 }, X, hideLabels(y, 4))).report.warnings.join()).toMatch(
    /one class/,
  );
  expect(() => new DiscreteRegularization({ p: 0.9 })).toThrow(/p .*at least 1/);
});
