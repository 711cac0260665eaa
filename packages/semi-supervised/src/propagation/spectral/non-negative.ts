import { argMax, pick, type Steps } from '@twinfold/core';
import { cholesky, type DenseMatrix, solveCholesky } from '@twinfold/linalg';
import type { Outcome } from '@twinfold/solvers';

/**
 * Minimises ½xᵀQx − pull·x with x ≥ 0, by the active-set method of Lawson and Hanson (1974). It suits a Q that is
 * badly conditioned or singular, when few variables end up positive. `tolerance` is relative to the largest pull.
 */
export function* solveNonNegative(
  Q: DenseMatrix,
  pull: Float64Array,
  tolerance: number,
): Steps<Outcome & { x: Float64Array }> {
  const x = new Float64Array(pull.length);
  const goal = tolerance * pull.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  const solveOn = (chosen: number[]): Float64Array | undefined => {
    const factor = cholesky(Q.selectRows(chosen).selectColumns(chosen));
    return factor && solveCholesky(factor, pick(pull, chosen));
  };
  let free: number[] = [];
  // The variables that rounding keeps from entering at the present point.
  const barred = new Set<number>();
  for (let iterations = 0; ; iterations++) {
    const descent = Q.multiplyVector(x).map((entry, i) => (x[i] > 0 || barred.has(i) ? 0 : pull[i] - entry));
    const entering = argMax(descent);
    const converged = descent[entering] <= goal;
    if (converged || iterations > 30 * x.length) return { x, converged, iterations };
    let solution = solveOn([...free, entering]);
    if (!solution || !(solution[free.length] > 0)) {
      barred.add(entering);
      continue;
    }
    barred.clear();
    free.push(entering);
    while (solution) {
      const target: Float64Array = solution;
      const limits = free.map((i, at) => (target[at] > 0 ? Infinity : x[i] / (x[i] - target[at])));
      const length = Math.min(1, ...limits);
      for (const [at, i] of free.entries())
        x[i] = limits[at] <= length ? 0 : Math.max(0, x[i] + length * (target[at] - x[i]));
      free = free.filter((i) => x[i] > 0);
      solution = free.length > 0 && free.length < target.length ? solveOn(free) : undefined;
    }
    yield;
  }
}
