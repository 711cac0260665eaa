import { blobs, largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { ClusterKernelSvm } from './cluster-kernel.ts';

const { X, y: truth } = blobs({ rows: 60, columns: 3, classes: 3, gap: 2 });
const y = truth.map((label, i) => (i < 18 ? label : null));
const fit = (options, rows = X) => new ClusterKernelSvm({ tolerance: 1e-9, gamma: 0.5, ...options }).fit(rows, y);

test.each([
  { combine: 'sum', mix: 0 },
  { variant: 'neighborhood', neighbors: 0, unitDiagonal: false },
  { variant: 'spectral', steps: 1, components: 60 },
])('%j is the plain SVM, as one cluster is', async (options) => {
  const [plain, other] = [await fit({ clusters: 1 }), await fit(options)];
  expect(largestError(other.trainingScores.to1DArray(), plain.trainingScores.to1DArray())).toBeLessThan(1e-5);
});

test.each(['bagged', 'neighborhood', 'spectral'])(
  '%s answers for a training row as it did in training, alone or not',
  async (variant) => {
    const rows = X.with(59, X[30]);
    const model = await fit({ variant }, rows);
    expect(largestError(model.scores(rows).to1DArray(), model.trainingScores.to1DArray())).toBeLessThan(1e-9);
    expect(largestError(model.scores([rows[40]]).to1DArray(), model.trainingScores.getRow(40))).toBeLessThan(1e-9);
    expect(model.predict([])).toEqual([]);
  },
);
