import { Monitor } from '@twinfold/core';
import { expect, test } from 'vitest';
import { solveCccp } from './cccp.ts';

// ½(x − 3.5)² − Σ|x − kink|, whose minimum on a piece is 3.5 + Σ signs.
const kinks = [0, 1, 2, 4, 5];
const problem = {
  start: [1, 1, -1, -1, -1],
  solve: (signs) => signs.reduce((a, b) => a + b, 3.5),
  pieceAt: (x) => kinks.map((kink) => Math.sign(x - kink)),
};

test('it walks from piece to piece until a solution stays on its own', async () => {
  expect(await solveCccp(problem)).toEqual({ solution: 8.5, piece: [1, 1, 1, 1, 1], converged: true, iterations: 4 });
});

test('it owns up to its cap, and can be cancelled', async () => {
  expect(await solveCccp(problem, { maxIterations: 2 })).toMatchObject({ solution: 4.5, converged: false });
  const monitor = new Monitor({ signal: AbortSignal.abort() });
  await expect(solveCccp(problem, { monitor })).rejects.toMatchObject({ code: 'cancelled' });
});
