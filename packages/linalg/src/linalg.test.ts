import { Monitor } from '@twinfold/core';
import { largestError, normalRows } from '@twinfold/testing';
import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import * as linalg from './index.ts';
import { withScratch } from './simd/index.ts';

const { CsrMatrix, DenseMatrix } = linalg;
const random = (rows, columns, seed = 1) => DenseMatrix.fromRows(normalRows(rows, columns, seed));
const thinned = (a) =>
  new DenseMatrix(
    a.rows,
    a.columns,
    a.data.map((value) => (Math.abs(value) < 1 ? 0 : value)),
  );
const oracle = (a, b) => DenseMatrix.fromFunction(a.rows, b.rows, (i, j) => linalg.dot(a.row(i), b.row(j)));
const same = (got, want, within = 1e-11) => expect(largestError(got, want)).toBeLessThan(within);

describe.each([
  [1, 1, 1],
  [3, 5, 2],
  [4, 4, 4],
  [67, 130, 33],
  [9, 7, 600],
  [2100, 3, 520],
])('%i × %i × %i', (rows, columns, depth) => {
  const a = thinned(random(rows, depth));
  const b = thinned(random(columns, depth, 2));
  const forms = (matrix) => [matrix, CsrMatrix.from(matrix)];

  test('products match plain loops, dense or sparse', () => {
    const want = oracle(a, b);
    const weights = random(1, depth).data.map(Math.abs);
    const weighted = b.transpose().scaleRows(weights).transpose();
    for (const right of forms(b)) {
      for (const left of forms(a)) {
        same(linalg.multiplyTransposed(left, right), want);
        same(linalg.multiply(left, right.transpose()), want);
      }
      same(linalg.rowProducts(right), oracle(b, b));
      same(linalg.columnProducts(right.transpose(), weights), oracle(b, weighted));
    }
  });

  test('distances match plain loops, dense or sparse', () => {
    const want = DenseMatrix.fromFunction(
      rows,
      columns,
      (i, j) => linalg.norm(linalg.addScaled(a.row(i).slice(), b.row(j), -1)) ** 2,
    );
    for (const left of forms(a)) for (const right of forms(b)) same(linalg.squaredDistances(left, right), want);
  });
});

test('a tall matrix passes in bands', () => {
  const tall = random(40000, 30);
  same(linalg.columnProducts(tall), oracle(tall.transpose(), tall.transpose()), 1e-9);
});

test('distances survive a large offset', () => {
  const far = DenseMatrix.fromRows([
    [1e9, 1],
    [1e9 + 1, 1],
    [1e9 + 3, 1],
  ]);
  expect([...linalg.squaredDistances(far, far).row(0)]).toEqual([0, 1, 9]);
});

test.each([1, 5, 33, 100, 601])('Cholesky and its solves at size %i', (size) => {
  const a = linalg.rowProducts(random(size, size + 3));
  const factor = linalg.cholesky(a, 0.5);
  const shifted = DenseMatrix.fromFunction(size, size, (i, j) => a.get(i, j) + (i === j ? 0.5 : 0));
  const b = random(11, size, 3);
  same(oracle(factor, factor), shifted);
  same(oracle(linalg.solveLowerRows(factor, b), factor), b, 1e-9);
  same(oracle(linalg.solveLowerTransposedRows(factor, b), factor.transpose()), b, 1e-9);
  same(oracle(linalg.solveCholeskyRows(factor, b), shifted), b, 1e-9);
  same(shifted.multiplyVector(linalg.solveCholesky(factor, b.row(0))), b.row(0), 1e-9);
});

test('an indefinite matrix has no factor until the ridge is raised', () => {
  const a = DenseMatrix.fromRows([
    [1, 1.005],
    [1.005, 1],
  ]);
  expect(linalg.cholesky(a)).toBeUndefined();
  expect(linalg.ridgedCholesky(a, 1e-4).ridge).toBeCloseTo(0.01);
});

test('exp is accurate over its whole range', () => {
  const x = Float64Array.from({ length: 20001 }, (_, i) => -707 + (i * 1416.7) / 20000);
  same(
    linalg.exp(x).map((value, i) => value / Math.exp(x[i])),
    linalg.filled(x.length, 1),
    1e-15,
  );
  expect([...linalg.exp(Float64Array.of(0, -800, -Infinity, 800, NaN))]).toEqual([1, 0, 0, Infinity, NaN]);
});

test('one thread, two threads and interleaved calls give the same bits', async () => {
  const a = random(700, 700);
  linalg.setThreads(1);
  const want = linalg.cholesky(linalg.rowProducts(a), 1).data;
  linalg.setThreads(2);
  const again = async () => new Monitor().run(linalg.cholesky, await new Monitor().run(linalg.rowProducts, a), 1);
  for (const got of await Promise.all(Array.from({ length: 8 }, again)))
    expect(got.data.every((entry, i) => entry === want[i])).toBe(true);
});

test('scratch memory is reused after a cancellation', async () => {
  const nextAddress = () => withScratch((scratch) => scratch.float64(1).byteOffset);
  const before = nextAddress();
  const cancelled = new Monitor({ signal: AbortSignal.abort() }).run(linalg.rowProducts, random(50, 50));
  await expect(cancelled).rejects.toMatchObject({ code: 'cancelled' });
  expect(nextAddress()).toBe(before);
});

test('sparse matrices agree with dense ones', () => {
  const dense = thinned(random(9, 6));
  const sparse = CsrMatrix.from(dense);
  for (const step of [
    (a) => a.selectRows([4, 4, 0]),
    (a) => a.selectColumns([5, 1]),
    (a) => a.sliceRows(2, 20),
    (a) => a.appendColumn(1),
    (a) => a.scaleRows(dense.column(0)),
    (a) => linalg.stackRows([a, dense]),
  ]) {
    same(step(sparse).toDense(), step(dense));
  }
  same(sparse.multiplyVector(dense.row(0)), dense.multiplyVector(dense.row(0)));
  same(sparse.columnMeans(), dense.columnMeans());
  same(CsrMatrix.fromEntries(2, 2, [1, 0, 1], [0, 1, 0], [1, 2, 3]).toDense(), [
    [0, 2],
    [4, 0],
  ]);
});

test('input is converted, or refused with its position', () => {
  expect(linalg.asMatrix(new Matrix([[1, 2]])).toMatrix()).toEqual(new Matrix([[1, 2]]));
  expect(() => linalg.asMatrix([[1, 2], [3]])).toThrow(/Row 1 of X has 1 columns/);
  expect(() => linalg.asMatrix([[1, '2']])).toThrow(/"2" at row 0, column 1/);
  expect(() => linalg.asMatrix([1, 2])).toThrow(/not a list of numbers/);
  expect(() => new CsrMatrix(1, 2, Int32Array.of(0, 1), Int32Array.of(2), Float64Array.of(1))).toThrow(/Row 0/);
});
