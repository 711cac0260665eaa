import { cholesky, columnProducts, DenseMatrix, solveLowerRows, solveLowerTransposed } from '@twinfold/linalg';
import { largestError, normalRows } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { solveBoxQp, solveHinge } from './index.ts';

const shifted = (gap, seed) =>
  DenseMatrix.fromRows(normalRows(3000, 4, seed).map(([first, ...rest]) => [first + gap, ...rest, 1]));

test.each([0, 1, 3, 12])('a working set gives the answer of all rows, for classes %i apart', async (gap) => {
  const [rows, factor] = [shifted(gap, 1), cholesky(columnProducts(shifted(0, 2)), 0.1)];
  const whitened = solveLowerRows(factor, rows);
  const { x } = await solveBoxQp({ hessian: { factor: whitened }, linear: -1, upper: 0.7 }, { tolerance: 1e-8 });
  const { z, converged, kktViolation } = await solveHinge({ rows, factor, penalty: 0.7 }, { tolerance: 1e-8 });
  expect([converged, kktViolation < 1.01e-8]).toEqual([true, true]);
  expect(
    largestError(
      z,
      solveLowerTransposed(factor, whitened.combineRows(x)).map((entry) => -entry),
    ),
  ).toBeLessThan(1e-6);
});

test('the cap is reported', async () => {
  const problem = { rows: shifted(3, 1), factor: cholesky(columnProducts(shifted(0, 2)), 0.1), penalty: 0.7 };
  const { converged, kktViolation } = await solveHinge(problem, { tolerance: 1e-9, maxIterations: 1 });
  expect([converged, kktViolation > 1e-9]).toEqual([false, true]);
});
