import { Monitor } from '@twinfold/core';
import { largestError, normalRows } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { solveLp } from './solve.ts';

const workshop = {
  cost: [-30, -50],
  matrix: [
    [1, 2],
    [2, 1],
  ],
  rowUpper: [40, 50],
};

test('it gives the vertex, its value and the multipliers', async () => {
  const { x, objective, multipliers, converged } = await solveLp(workshop);
  expect(largestError([x, objective, multipliers], [[20, 10], -1100, [-70 / 3, -10 / 3]])).toBeLessThan(1e-9);
  expect(converged).toBe(true);
});

test('it names an infeasible or unbounded program', async () => {
  await expect(solveLp({ ...workshop, lower: 30 })).rejects.toThrow(/infeasible/);
  await expect(solveLp({ ...workshop, rowUpper: Infinity })).rejects.toThrow(/unbounded/);
});

test('a long solve owns up to its cap, and is cancelled between slices', async () => {
  const dense = {
    cost: normalRows(1, 400, 2)[0],
    matrix: normalRows(600, 400),
    rowLower: -1,
    rowUpper: 1,
    lower: -1,
    upper: 1,
  };
  expect(await solveLp(dense, { maxIterations: 5 })).toMatchObject({ converged: false, iterations: 5 });
  const monitor = new Monitor({ signal: AbortSignal.timeout(100) });
  await expect(solveLp(dense, { monitor })).rejects.toMatchObject({ code: 'cancelled' });
});

test('the module built for browsers runs without a file of its own', async () => {
  const { default: load } = await import('../../dist/lp/highs-embedded.js');
  expect((await load()).solve('Minimize\n cost: x\nSubject To\n least: x >= 2\nEnd').ObjectiveValue).toBe(2);
});
