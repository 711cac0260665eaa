import { Monitor } from '@twinfold/core';
import { DenseMatrix, rowProducts } from '@twinfold/linalg';
import { blobs, largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { solveSmo } from '../smo/solve.ts';
import { solveQp } from './solve.ts';

test.each([1, 2, 3])('it agrees with SMO on a singular SVM dual, with the equality given twice (%i)', async (seed) => {
  const { X, y } = blobs({ gap: 1.5, seed });
  const signs = y.map((label) => 2 * label - 1);
  const rows = DenseMatrix.fromRows(X);
  const smo = await solveSmo({ matrix: rowProducts(rows), linear: -1, upper: 3, signs }, { tolerance: 1e-10 });
  const equalities = { matrix: [signs, signs], values: 0 };
  const qp = await solveQp({ matrix: rowProducts(rows.scaleRows(signs)), linear: -1, upper: 3, equalities });
  expect(qp.converged).toBe(true);
  expect(
    largestError([qp.objective, -qp.multipliers[0] - qp.multipliers[1]], [smo.objective, smo.offsets[0]]),
  ).toBeLessThan(1e-5);
});

const nearest = { matrix: DenseMatrix.fromFunction(3, 3, (i, j) => Number(i === j)), linear: 0 };
const equalities = { matrix: [[1, 2, 1]], values: -4 };

test('it takes free and fixed variables, and no equalities', async () => {
  const { x } = await solveQp({ ...nearest, equalities, lower: [-Infinity, -Infinity, 1], upper: [Infinity, 5, 1] });
  expect(largestError(x, [-1, -2, 1])).toBeLessThan(1e-6);
  expect(largestError((await solveQp({ ...nearest, linear: [-1, 1, -3], upper: 2 })).x, [1, 0, 2])).toBeLessThan(1e-6);
});

test('an infeasible problem does not converge, and a solve can be cancelled', async () => {
  expect((await solveQp({ ...nearest, equalities })).converged).toBe(false);
  const monitor = new Monitor({ signal: AbortSignal.abort() });
  await expect(solveQp(nearest, { monitor })).rejects.toMatchObject({ code: 'cancelled' });
});
