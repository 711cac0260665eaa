import type { Monitor } from '@twinfold/core';
import { DenseMatrix } from '@twinfold/linalg';
import { type Outcome, solveLbfgs } from '@twinfold/solvers';
import type { Unfolding } from './edges.ts';

const STEPS_PER_ROUND = 300;

/** Approximate unfolding with K = YYᵀ, by an augmented Lagrangian on the coordinates Y. */
export async function unfoldApproximately(
  { from, to, bounds, slack }: Unfolding,
  start: DenseMatrix,
  { tolerance, maxIterations, monitor }: { tolerance: number; maxIterations: number; monitor: Monitor },
): Promise<Outcome & { coordinates: DenseMatrix }> {
  const { rows, columns } = start;
  const multipliers = new Float64Array(bounds.length);
  const forces = new Float64Array(bounds.length);
  const clip = (square: number, e: number): number => Math.min(bounds[e], Math.max((1 - slack) * bounds[e], square));
  let penalty = 1;
  let variance = 0;
  let violation = 0;

  // −V + ‖F‖²/(2·penalty), where V is the total variance and F the force on each edge.
  const evaluate = (Y: Float64Array, gradient: Float64Array): number => {
    const center = new DenseMatrix(rows, columns, Y).columnMeans();
    let [spread, strain, worst] = [0, 0, 0];
    for (let at = 0; at < Y.length; at++) {
      const gap = Y[at] - center[at % columns];
      spread += gap * gap;
      gradient[at] = -2 * gap;
    }
    for (let e = 0; e < bounds.length; e++) {
      const a = from[e] * columns;
      const b = to[e] * columns;
      let square = 0;
      for (let j = 0; j < columns; j++) square += (Y[a + j] - Y[b + j]) * (Y[a + j] - Y[b + j]);
      worst = Math.max(worst, Math.abs(square - clip(square, e)));
      const shifted = square + multipliers[e] / penalty;
      const force = penalty * (shifted - clip(shifted, e));
      forces[e] = force;
      strain += force * force;
      for (let j = 0; force !== 0 && j < columns; j++) {
        const pull = 2 * force * (Y[a + j] - Y[b + j]);
        gradient[a + j] += pull;
        gradient[b + j] -= pull;
      }
    }
    [variance, violation] = [spread, worst];
    return strain / (2 * penalty) - spread;
  };

  let Y = start.data;
  const unused = new Float64Array(Y.length);
  evaluate(Y, unused);
  penalty = (10 * variance) / bounds.length || 1;
  for (let iterations = 1, before = Infinity; ; iterations++) {
    const earlier = variance;
    Y = (await solveLbfgs({ start: Y, evaluate }, { maxIterations: STEPS_PER_ROUND, monitor })).x;
    evaluate(Y, unused);
    multipliers.set(forces);
    const converged = violation <= tolerance && Math.abs(variance - earlier) <= tolerance * variance;
    if (converged || iterations >= maxIterations)
      return { coordinates: new DenseMatrix(rows, columns, Y), converged, iterations };
    if (violation > tolerance && violation > before / 2) penalty *= 2;
    before = violation;
    await monitor.checkpoint(iterations / maxIterations);
  }
}
