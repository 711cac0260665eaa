import { CsrMatrix, DenseMatrix, dot, multiplyTransposed } from '@twinfold/linalg';
import { withScratch } from '@twinfold/linalg/simd';
import { largestError, normalRows } from '@twinfold/testing';
import { describe, expect, test } from 'vitest';
import {
  chooseBasis,
  kernelDiagonal,
  kernelMatrix,
  kernelProduct,
  kernelRowSource,
  resolveKernel,
  scaleGamma,
} from './index.ts';
import { RowCache } from './row-cache.ts';

const sparseRows = (rows, columns, seed) =>
  DenseMatrix.fromRows(normalRows(rows, columns, seed).map((row) => row.map((x) => (x < 0.3 ? 0 : x))));
const a = sparseRows(37, 5, 1);
const b = sparseRows(23, 5, 2);

describe.each([
  ['linear', (x, z) => dot(x, z)],
  ['rbf', (x, z) => Math.exp(-0.3 * (dot(x, x) + dot(z, z) - 2 * dot(x, z)))],
  ['polynomial', (x, z) => (0.3 * dot(x, z) + 1) ** 5],
])('%s', (name, formula) => {
  const kernel = resolveKernel({ kernel: name, gamma: 0.3, degree: 5, coef0: 1 }, a);
  const want = DenseMatrix.fromFunction(a.rows, b.rows, (i, j) => formula(a.row(i), b.row(j)));

  test('blocks and products follow the formula, dense or sparse', () => {
    for (const left of [a, CsrMatrix.from(a)]) {
      for (const right of [b, CsrMatrix.from(b)])
        expect(largestError(kernelMatrix(kernel, left, right), want)).toBeLessThan(1e-12);
    }
    for (const weights of [sparseRows(1, 23, 3), sparseRows(6, 23, 3), CsrMatrix.from(sparseRows(6, 23, 3))]) {
      expect(largestError(kernelProduct(kernel, a, b, weights), multiplyTransposed(want, weights))).toBeLessThan(1e-12);
    }
    expect(largestError(kernelDiagonal(kernel, a), kernelMatrix(kernel, a, a).diagonal())).toBeLessThan(1e-12);
  });

  test('a cache of three rows serves every row', () => {
    const gram = kernelMatrix(kernel, a, a);
    withScratch((scratch) => {
      const cache = new RowCache(scratch, kernelRowSource(kernel, a), 3 * 8 * a.rows);
      const left = [];
      for (const row of [0, 1, 2, 0, 3, 1, 36]) {
        if (!cache.has(row)) cache.load([row], (old) => left.push(old));
        const address = cache.address(row);
        expect(largestError(new Float64Array(scratch.float64(1).buffer, address, a.rows), gram.row(row))).toBe(0);
      }
      // The oldest row goes, unless it was the last one used.
      expect(left).toEqual([1, 2, 0]);
      expect([0, 1, 2, 3, 36].filter((row) => cache.has(row))).toEqual([1, 3, 36]);
    });
  });
});

test('scale counts the zeros of sparse rows, and survives constant data', () => {
  expect(scaleGamma(CsrMatrix.from(a))).toBeCloseTo(scaleGamma(a), 12);
  expect(
    scaleGamma(
      DenseMatrix.fromRows([
        [0, 4],
        [4, 0],
      ]),
    ),
  ).toBe(1 / 8);
  expect(scaleGamma(DenseMatrix.fromFunction(7, 3, () => 0.1))).toBe(1 / 3);
});

test('a basis is a capped sample, or a checked list', () => {
  expect(chooseBasis(5, 100, 1)).toHaveLength(5);
  expect(chooseBasis(500, 100, 1)).toHaveLength(100);
  expect(() => chooseBasis([1, 100], 100, 0)).toThrow(/row 100/);
});
