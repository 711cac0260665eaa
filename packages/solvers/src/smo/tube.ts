import { range } from '@twinfold/core';
import { addScaled, concatenate, filled } from '@twinfold/linalg';
import type { Outcome } from '../solution.ts';
import type { SmoProblem, SmoSettings } from './problem.ts';
import { solveSmo } from './solve.ts';

/** Minimise ½wᵀKw − targets·w + epsilon‖w‖₁ with Σw = 0 and |w| ≤ c: the dual of support vector regression. */
export interface TubeProblem {
  matrix: SmoProblem['matrix'];
  targets: ArrayLike<number>;
  c: number;
  epsilon: number;
}

/** SMO on the positive and negative parts of w, which share their rows of K. A `start` is a feasible w. */
export async function solveTube(
  { matrix, targets, c, epsilon }: TubeProblem,
  settings: SmoSettings = {},
): Promise<Outcome & { weights: Float64Array; offset: number }> {
  const size = targets.length;
  const signs = filled(2 * size, 1).fill(-1, size);
  const given = settings.start;
  const { x, offsets, converged, iterations, kktViolation } = await solveSmo(
    {
      matrix,
      signs,
      rowOf: concatenate(Int32Array, [range(size), range(size)]),
      linear: signs.map((sign, i) => epsilon - sign * targets[i % size]),
      upper: c,
    },
    { ...settings, start: given && signs.map((sign, i) => Math.min(c, Math.max(0, sign * given[i % size]))) },
  );
  return {
    weights: addScaled(x.slice(0, size), x.subarray(size), -1),
    offset: offsets[0],
    converged,
    iterations,
    kktViolation,
  };
}
