import { Monitor } from '@twinfold/core';
import { columnProducts, DenseMatrix, multiply } from '@twinfold/linalg';
import { largestError, normalRows } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { solveConjugateGradients } from './conjugate-gradients.ts';

const A = columnProducts(
  DenseMatrix.fromRows(normalRows(80, 30).map((row) => row.map((entry, j) => entry * (1 + j * j)))),
);
const want = DenseMatrix.fromRows(normalRows(30, 2, 2).map((row) => [...row, 0]));
const system = {
  multiply: (x, out) => out.set(multiply(A, new DenseMatrix(30, 3, x)).data),
  rightSide: multiply(A, want).data,
  columns: 3,
};

test('it solves several columns at once, and sooner with a preconditioner', async () => {
  const plain = await solveConjugateGradients(system, { tolerance: 1e-13 });
  const scaled = await solveConjugateGradients({ ...system, preconditioner: A.diagonal() }, { tolerance: 1e-13 });
  for (const { x } of [plain, scaled]) expect(largestError(x, want.data)).toBeLessThan(1e-6);
  expect(scaled.iterations).toBeLessThan(plain.iterations / 2);
  expect(await solveConjugateGradients(system, { start: want.data })).toMatchObject({ converged: true, iterations: 0 });
});

test('it owns up to its cap and to a singular matrix, and can be cancelled', async () => {
  expect(await solveConjugateGradients(system, { maxIterations: 2 })).toMatchObject({
    converged: false,
    iterations: 2,
  });
  expect((await solveConjugateGradients({ multiply: (_, out) => out.fill(0), rightSide: [1] })).converged).toBe(false);
  const monitor = new Monitor({ signal: AbortSignal.abort() });
  await expect(solveConjugateGradients(system, { monitor })).rejects.toMatchObject({ code: 'cancelled' });
});
