import { sum } from '@twinfold/core';
import { DenseMatrix, rowProducts } from '@twinfold/linalg';
import { largestError, normalRows } from '@twinfold/testing';
import { describe, expect, test } from 'vitest';
import { solveReducedHull } from './solve.ts';

const factor = DenseMatrix.fromRows(normalRows(50, 6, 2)).appendColumn(1);

describe.each(['qp', 'gilbert', 'probabilistic-gilbert'])('%s', (solver) => {
  test('finds a known point, on the whole hull and on a reduced one', async () => {
    const hessian = {
      factor: [
        [1, 1],
        [-1, 1],
        [0, 4],
      ],
    };
    const whole = await solveReducedHull({ hessian }, { solver, tolerance: 1e-3 });
    const reduced = await solveReducedHull({ hessian, upper: 0.4 }, { solver });
    expect(
      largestError(
        [whole.x, reduced.x],
        [
          [0.5, 0.5, 0],
          [0.4, 0.4, 0.2],
        ],
      ),
    ).toBeLessThan(0.02);
  });

  test.each([{ factor }, { matrix: rowProducts(factor) }])(
    'stays feasible and never rises on its way',
    async (hessian) => {
      let last = Infinity;
      for (const maxIterations of [1, 2, 3, 5, 12, 1e5]) {
        const { x, objective, converged } = await solveReducedHull(
          { hessian, upper: 0.07 },
          { solver, maxIterations, tolerance: 1e-5 },
        );
        expect(sum(x)).toBeCloseTo(1, 12);
        expect(x.every((weight) => weight >= 0 && weight <= 0.07)).toBe(true);
        expect(objective).toBeLessThanOrEqual(last + 1e-15);
        if (maxIterations === 1 || maxIterations === 1e5) expect(converged).toBe(maxIterations > 1);
        last = objective;
      }
      expect(last).toBeCloseTo((await solveReducedHull({ hessian, upper: 0.07 }, { tolerance: 1e-10 })).objective, 4);
    },
  );
});

test('an empty hull is refused', () =>
  expect(solveReducedHull({ hessian: { factor }, upper: 0.01 })).rejects.toThrow(/empty/));
