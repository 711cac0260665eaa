import { Monitor } from '@twinfold/core';
import { largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { solveLbfgs } from './lbfgs.ts';
import { solveNewton } from './newton.ts';

const rosenbrock = {
  start: [-1.2, 1],
  evaluate([a, b], gradient) {
    gradient.set([-2 * (1 - a) - 400 * a * (b - a * a), 200 * (b - a * a)]);
    return 5 + (1 - a) ** 2 + 100 * (b - a * a) ** 2;
  },
};

// Σ x − log x: a full Newton step from 10 leaves the domain.
const barrier = {
  start: [10, 0.1],
  gradient: (x) => x.map((entry) => (entry > 0 ? 1 - 1 / entry : NaN)),
  direction: (x, gradient) => gradient.map((entry, i) => -entry * x[i] ** 2),
};

test.each([
  ['L-BFGS', (settings) => solveLbfgs(rosenbrock, settings), 60],
  ['Newton', (settings) => solveNewton(barrier, settings), 15],
])('%s finds the minimum, owns up to its cap and can be cancelled', async (_, solve, steps) => {
  const { x, converged, iterations } = await solve({ tolerance: 1e-10 });
  expect(largestError(x, [1, 1])).toBeLessThan(1e-8);
  expect([converged, iterations < steps]).toEqual([true, true]);
  expect(await solve({ maxIterations: 1 })).toMatchObject({ converged: false, iterations: 1 });
  await expect(solve({ monitor: new Monitor({ signal: AbortSignal.abort() }) })).rejects.toMatchObject({
    code: 'cancelled',
  });
});
