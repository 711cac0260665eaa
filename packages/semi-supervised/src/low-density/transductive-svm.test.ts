import { Svm } from '@twinfold/classification';
import { blobs, hideLabels, largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { TransductiveSvm } from '../index.ts';

const { X, y: truth } = blobs({ rows: 66, gap: 2 });
const y = hideLabels(truth, 6);

test('the positives are the given share, and are the rows of largest value', async () => {
  const { labels, trainingScores } = await new TransductiveSvm({ classPrior: [0.7, 0.3] }).fit(X, y);
  const valuesOf = (label) => trainingScores.getColumn(1).filter((_, row) => row >= 6 && labels[row] === label);
  expect(valuesOf(1)).toHaveLength(18);
  expect(Math.max(...valuesOf(0)) - Math.min(...valuesOf(1))).toBeLessThanOrEqual(2e-3);
});

test('it is the SVM on its own labels, and the supervised one as c2 vanishes', async () => {
  const svm = new Svm({ kernel: 'linear', tolerance: 1e-8 });
  const model = await new TransductiveSvm({ tolerance: 1e-8 }).fit(X, y);
  expect(largestError(model.scores(X), (await svm.fit(X, model.labels)).scores(X))).toBeLessThan(1e-6);
  const faint = await new TransductiveSvm({ c2: 1e-8, tolerance: 1e-8 }).fit(X, y);
  // Only w is fixed: where no multiplier is free, b may lie anywhere in an interval.
  const slopes = (fitted) =>
    fitted
      .scores([
        [1, 0],
        [0, 1],
      ])
      .getColumn(1)
      .map((value) => value - fitted.scores([[0, 0]]).get(0, 1));
  expect(largestError(slopes(faint), slopes(await svm.fit(X.slice(0, 6), truth.slice(0, 6))))).toBeLessThan(1e-4);
});
