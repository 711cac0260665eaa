// A plane should keep the other clusters' rows at |f| ≥ 1, on either side. That is not convex; with the sides fixed it is.
import { sum } from '@twinfold/core';
import { type DenseMatrix, filled, symmetricEigen } from '@twinfold/linalg';
import { type BoxQp, solveBoxQp } from '@twinfold/solvers';
import type { FeatureSpace, Spread } from '../core/space.ts';

const MOST_SOLVES = 30;

/** Overwrites `signs` with those of f, where rounding counts as positive. Returns whether any changed. */
function takeSigns(signs: Float64Array, f: Float64Array): boolean {
  let largest = 0;
  for (let i = 0; i < f.length; i++) largest = Math.max(largest, Math.abs(f[i]));
  let changed = false;
  for (let i = 0; i < f.length; i++) {
    const sign = f[i] < -1e-9 * largest ? -1 : 1;
    changed ||= sign !== signs[i];
    signs[i] = sign;
  }
  return changed;
}

/**
 * The sides of the cluster's best-fitting hyperplane on which the other rows lie, or all +1 if there is no single
 * such plane. `project` gives their offsets from the cluster's mean along a direction.
 */
export async function firstSigns(
  space: FeatureSpace,
  { count, scatter }: Omit<Spread, 'mean'>,
  project: (direction: Float64Array) => Float64Array,
): Promise<Float64Array> {
  const signs = filled(space.features.rows - count, 1);
  if (!space.linear || count < scatter.rows) return signs;
  const { values, vectors } = await space.context.monitor.run(symmetricEigen, scatter, { end: 'smallest' });
  if (values.length > 1 && values[1] - values[0] <= 1e-10 * values[values.length - 1]) return signs;
  const f = project(vectors.row(0));
  takeSigns(signs, sum(f) < 0 ? f.map((value) => -value) : f);
  return signs;
}

/** The concave-convex procedure: solves with the sides fixed, and takes the sides of the solution, until they agree. */
export async function settleSigns(
  space: FeatureSpace,
  signs: Float64Array,
  solve: (signs: Float64Array) => Float64Array | Promise<Float64Array>,
  project: (solution: Float64Array) => Float64Array,
): Promise<Float64Array> {
  for (let solves = 1; ; solves++) {
    const solution = await solve(signs);
    if (solves === MOST_SOLVES || !takeSigns(signs, project(solution))) return solution;
    await space.context.monitor.checkpoint();
  }
}

/** Solves one cluster's box QP. `maxIterations` caps the loop around it, not this. */
export async function solveDual(space: FeatureSpace, problem: BoxQp, start?: Float64Array): Promise<Float64Array> {
  const { solver, tolerance, seed } = space.options;
  const { monitor, report } = space.context;
  const solution = await solveBoxQp(problem, { solver, tolerance, seed, start, monitor });
  return report.record(solution, 'A cluster’s QP', 'its regulariser').x;
}

/**
 * For given signs s, the z that solves min ½‖z‖² + penalty·Σ max(0, 1 − sⱼ·Rⱼz). The dual is stated in β = s∘α, so
 * that the signs are in its bounds and R stays as it is; each solve starts from the last.
 */
export function hingeSolver(
  space: FeatureSpace,
  whitened: DenseMatrix,
  penalty: number,
): (signs: Float64Array) => Promise<Float64Array> {
  let dual: Float64Array | undefined;
  return async (signs) => {
    const linear = signs.map((sign) => -sign);
    const lower = signs.map((sign) => Math.min(0, sign * penalty));
    const upper = signs.map((sign) => Math.max(0, sign * penalty));
    dual = await solveDual(space, { hessian: { factor: whitened }, linear, lower, upper }, dual);
    return whitened.combineRows(dual);
  };
}
