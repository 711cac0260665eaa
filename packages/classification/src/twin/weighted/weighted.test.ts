import { sum } from '@twinfold/core';
import { CsrMatrix, DenseMatrix } from '@twinfold/linalg';
import { blobs, largestError, normalRows } from '@twinfold/testing';
import { expect, test } from 'vitest';
import {
  EntropyFuzzySvm,
  EntropyFuzzyTwinSvm,
  FastRobustTwinSvm,
  RegularizedKnnTwinSvm,
  Svm,
  TwinBoundedSvm,
  TwinSvm,
  WeightedLocalTwinSvm,
} from '../../index.ts';

const { X, y } = blobs({ rows: 60, gap: 1.5 });
const unequal = y.map((label, i) => (i % 3 ? label : 0));
const query = normalRows(12, 2, 9);
const tight = { tolerance: 1e-9 };
const scores = async (estimator, labels = y) => (await estimator.fit(X, labels)).scores(query).to2DArray();

test.each([RegularizedKnnTwinSvm, WeightedLocalTwinSvm])(
  'weights and margin rows ignore rotation, shift and scale',
  async (Method) => {
    const { details } = await new Method({ neighbors: 5 }).fit(X, y);
    const moved = await new Method({ neighbors: 5 }).fit(
      X.map(([a, b]) => [3 * a + 4 * b + 7, 3 * b - 4 * a]),
      y,
    );
    expect(moved.details.marginRows).toEqual(details.marginRows);
    expect(details.marginRows.length).toBeLessThan(60);
    expect(largestError(moved.details.rowWeights, details.rowWeights)).toBeLessThan(1e-9);
    if (Method === WeightedLocalTwinSvm) expect(sum(details.rowWeights.filter((_, i) => y[i])) % 2).toBe(0);
    else expect(details.rowWeights.every((weight) => weight >= 1 && weight <= 6)).toBe(true);
  },
);

test('wltsvm on the complete graph is tbsvm with each own row counted 29 times', async () => {
  const want = await scores(new TwinBoundedSvm({ ...tight, c1: 1 / 29, c3: 0.01 / 29 }));
  expect(largestError(await scores(new WeightedLocalTwinSvm({ ...tight, neighbors: 99 })), want)).toBeLessThan(1e-5);
});

test('classes that do not touch keep all their rows', async () => {
  const apart = blobs({ rows: 40, gap: 30 });
  const model = await new RegularizedKnnTwinSvm({ kernel: 'linear' }).fit(apart.X, apart.y);
  expect([model.details.marginRows.length, model.predict(apart.X)]).toEqual([40, apart.y]);
});

test('entropy lowers only the majority’s memberships, and without it the plain machines remain', async () => {
  const { memberships } = (await new EntropyFuzzySvm({ beta: 0.1 }).fit(X, unequal)).details;
  expect(memberships.every((share, i) => unequal[i] === 0 || share === 1)).toBe(true);
  expect(Math.min(...memberships)).toBeCloseTo(0.1, 12);
  expect(await scores(new EntropyFuzzySvm({ bins: 1 }), unequal)).toEqual(await scores(new Svm(), unequal));
  const twin = await scores(new TwinSvm({ ...tight, c1: 1, c2: 4, ridge: 0.1 }), unequal);
  expect(
    largestError(await scores(new EntropyFuzzyTwinSvm({ ...tight, beta: 0, penaltyScale: 2 }), unequal), twin),
  ).toBeLessThan(1e-6);
  expect(() => new EntropyFuzzySvm({ beta: 0.2 })).toThrow(/beta must be at most/);
});

test('renaming unequal classes only swaps the columns of eftsvm-cil', async () => {
  const estimator = new EntropyFuzzyTwinSvm(tight);
  const swapped = await scores(
    estimator,
    unequal.map((label) => 1 - label),
  );
  expect(
    largestError(
      swapped.map((row) => row.toReversed()),
      await scores(estimator, unequal),
    ),
  ).toBeLessThan(1e-6);
});

test('linear fr-tsvm ignores a shift', async () => {
  const shift = (rows) => rows.map(([a, b]) => [a + 20, b - 9]);
  const estimator = new FastRobustTwinSvm({ ...tight, kernel: 'linear' });
  expect(largestError((await estimator.fit(shift(X), y)).scores(shift(query)), await scores(estimator))).toBeLessThan(
    1e-6,
  );
});

test('fr-tsvm’s memberships lie in (0, 1 − mu], whatever the basis or the storage', async () => {
  const of = async (options, rows = X) => (await new FastRobustTwinSvm(options).fit(rows, y)).details.memberships;
  expect((await of({})).every((share) => share > 0 && share <= 0.9)).toBe(true);
  expect(largestError(await of({ basis: 7 }), await of({}))).toBeLessThan(1e-12);
  const linear = { kernel: 'linear' };
  expect(largestError(await of(linear, CsrMatrix.from(DenseMatrix.fromRows(X))), await of(linear))).toBeLessThan(1e-12);
  await expect(of({ mu: 1 }, blobs({ gap: 30 }).X)).rejects.toThrow(/membership 0/);
});
