import { largestError, normalRows } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { DenseMatrix, lu, multiplyTransposed, solveLuRows } from './index.ts';

test.each([1, 7, 33, 150])('LU solves a system of order %i that needs pivoting', (size) => {
  const [a, x] = [normalRows(size, size), normalRows(5, size, 2)].map((rows) => DenseMatrix.fromRows(rows));
  if (size > 1) a.set(0, 0, 0);
  expect(largestError(solveLuRows(lu(a), multiplyTransposed(x, a)), x)).toBeLessThan(1e-9);
});

test('a singular matrix has no factors', () => {
  expect(lu(DenseMatrix.fromFunction(20, 20, () => 1))).toBeUndefined();
});
