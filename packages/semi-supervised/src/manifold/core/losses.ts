import { indicesWhere, pick, range, sum } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import { addScaled } from '@twinfold/linalg';
import { type SolverSettings, solveBoxQp, solveSmo } from '@twinfold/solvers';
import type { DualSpace, Fitted, Penalty, Space } from './spaces.ts';

export type Loss = 'hinge' | 'squared-hinge' | 'squared';

const LOSSES: Record<Loss, (target: number, value: number) => number> = {
  hinge: (target, value) => Math.max(0, 1 - target * value),
  'squared-hinge': (target, value) => Math.max(0, 1 - target * value) ** 2,
  squared: (target, value) => (target - value) ** 2,
};

const MOST_NEWTON_STEPS = 200;

/** Σ loss + ridge·‖f‖² */
export function objectiveOf(
  loss: Loss,
  space: Space,
  targets: Float64Array,
  ridge: number,
  { weights, offset }: Fitted,
): number {
  const losses = space.values(weights).map((value, i) => LOSSES[loss](targets[i], value + offset));
  return sum(losses) + ridge * space.squaredNorm(weights);
}

/** The minimiser of that objective, for each list of targets. The hinge needs a `DualSpace`. */
export async function minimise(
  loss: Loss,
  space: Space,
  targetLists: Float64Array[],
  settings: Penalty & SolverSettings,
  context: FitContext,
): Promise<Fitted[]> {
  const solve =
    loss === 'squared'
      ? await space.leastSquares(range(targetLists[0].length), settings)
      : (signs: Float64Array) =>
          loss === 'hinge'
            ? hinge(space as DualSpace, signs, settings, context)
            : squaredHinge(space, signs, settings, context);
  const fits: Fitted[] = [];
  for (const targets of targetLists) {
    await context.monitor.checkpoint(0.8 + (0.2 * fits.length) / targetLists.length);
    fits.push(await solve(targets));
  }
  return fits;
}

async function hinge(
  space: DualSpace,
  signs: Float64Array,
  { ridge, intercept, tolerance, maxIterations }: Penalty & SolverSettings,
  { monitor, report }: FitContext,
): Promise<Fitted> {
  const dual = { linear: -1, upper: 1 / (2 * ridge) };
  const settings = { tolerance, maxIterations, monitor };
  const solution = intercept
    ? await solveSmo({ ...dual, matrix: space.source, signs }, settings)
    : { ...(await solveBoxQp({ ...dual, hessian: space.signedHessian(signs) }, settings)), offsets: [0] };
  const { x, offsets } = report.record(solution, 'The dual solver');
  return { weights: space.fromDual(x.map((beta, i) => beta * signs[i])), offset: offsets[0] };
}

/** Newton's method: least squares on the rows inside the margin, until those stay the same. */
async function squaredHinge(
  space: Space,
  signs: Float64Array,
  settings: Penalty & SolverSettings,
  { monitor, report }: FitContext,
): Promise<Fitted> {
  const objective = (fitted: Fitted): number => objectiveOf('squared-hinge', space, signs, settings.ridge, fitted);
  const inside = ({ weights, offset }: Fitted): Int32Array =>
    indicesWhere(space.values(weights), (value, i) => signs[i] * (value + offset) < 1);
  let current: Fitted = { weights: new Float64Array(space.size), offset: 0 };
  let [iterations, converged] = [0, false];
  while (!converged && iterations < (settings.maxIterations ?? MOST_NEWTON_STEPS)) {
    await monitor.checkpoint();
    iterations++;
    const rows = inside(current);
    const goal =
      rows.length > 0
        ? await (await space.leastSquares(rows, settings))(pick(signs, rows))
        : { weights: new Float64Array(space.size), offset: current.offset };
    const after = inside(goal);
    converged = after.length === rows.length && after.every((row, k) => row === rows[k]);
    const before = objective(current);
    let next = goal;
    for (let halvings = 0; !converged && !(objective(next) < before); halvings++) {
      next = {
        weights: addScaled(next.weights.slice(), current.weights, 1).map((total) => total / 2),
        offset: (next.offset + current.offset) / 2,
      };
      // Newton's direction descends, so only rounding is left: rows on the margin itself are going in and out.
      converged = halvings === 40;
    }
    current = next;
  }
  report.record({ converged, iterations }, 'Newton’s method');
  return current;
}
