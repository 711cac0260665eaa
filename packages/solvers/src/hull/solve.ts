import { describeValue, Monitor, Random, TwinfoldError } from '@twinfold/core';
import { kernelRowSource } from '@twinfold/kernels';
import { LINEAR_KERNEL } from '@twinfold/kernels/internal';
import { withScratchAsync } from '@twinfold/linalg/simd';
import { type CheckedHessian, checkHessian, type Hessian } from '../box-qp/problem.ts';
import { solveSmo } from '../smo/solve.ts';
import type { Outcome, SolverSettings } from '../solution.ts';
import { gilbert, weightedSampler } from './gilbert.ts';
import { HullPoint } from './hull-point.ts';

/** Minimise ½xᵀQx with Σx = 1 and 0 ≤ x ≤ upper: the point z = Σ xⱼvⱼ of least norm in a reduced convex hull. */
export interface HullProblem {
  /** The points vⱼ as the rows of a `factor`, or their products. */
  hessian: Hessian;
  /** At least 1/points; default 1, the whole hull. */
  upper?: number;
}

export interface HullSettings extends SolverSettings {
  /** `qp`, the default, is SMO. Gilbert's algorithm ends at once on a vertex, but crawls towards a face. */
  solver?: 'auto' | 'qp' | 'gilbert' | 'probabilistic-gilbert';
  /** The weight that a sample of `probabilistic-gilbert` may leave out; default 0.05. */
  zeta?: number;
  seed?: number;
}

export interface HullSolution extends Outcome {
  x: Float64Array;
  /** Qx, which is vⱼ·z. */
  gradient: Float64Array;
  objective: number;
  /** The gap z·(z − y)/z·z to the best vertex y. Then ‖z − z*‖ ≤ √(2·gap)·‖z‖. */
  kktViolation: number;
}

/**
 * Stops at a gap within `tolerance` (1e-3); being relative, that needs the origin to lie outside the hull.
 * `maxIterations` counts Gilbert steps (10000), or pair steps (10⁵, or 100 per point if that is more).
 */
export async function solveReducedHull(
  { hessian, upper = 1 }: HullProblem,
  settings: HullSettings = {},
): Promise<HullSolution> {
  const { solver = 'auto', tolerance = 1e-3, maxIterations, zeta = 0.05, seed, monitor = new Monitor() } = settings;
  const points = checkHessian(hessian);
  if (!(upper * points.size >= 1 - 1e-12)) {
    throw new TwinfoldError(
      'invalid-input',
      `The hull is empty: ${points.size} weights of at most ${upper} cannot add up to 1.`,
    );
  }
  if (!['auto', 'qp', 'gilbert', 'probabilistic-gilbert'].includes(solver)) {
    throw new TwinfoldError(
      'invalid-option',
      `solver must be auto, qp, gilbert or probabilistic-gilbert, not ${describeValue(solver)}.`,
    );
  }
  if (!(zeta > 0 && zeta < 1))
    throw new TwinfoldError('invalid-option', `zeta must lie between 0 and 1, not ${describeValue(zeta)}.`);
  return withScratchAsync(async (scratch) => {
    const bound = Math.min(1, upper);
    const point = new HullPoint(scratch, points, bound);
    const sample = solver === 'probabilistic-gilbert' ? weightedSampler(point, zeta, new Random(seed)) : undefined;
    const iterations = await (solver === 'gilbert' || sample
      ? monitor.finish(gilbert(point, tolerance, maxIterations ?? 10000, sample))
      : pairSteps(point, points, bound, {
          tolerance,
          maxIterations: maxIterations ?? Math.max(1e5, 100 * points.size),
          monitor,
        }));
    point.refresh();
    const gap = Math.max(0, point.search());
    return {
      x: point.weights.slice(),
      gradient: point.products.slice(),
      objective: point.square / 2,
      converged: gap <= tolerance,
      iterations,
      kktViolation: gap,
    };
  });
}

/** SMO's own gap bounds z·(z − y), so it runs to tolerance·z·z, and again for as long as z·z has since fallen too far. */
async function pairSteps(
  point: HullPoint,
  { rows, factored }: CheckedHessian,
  upper: number,
  { tolerance, maxIterations, monitor }: Required<SolverSettings>,
): Promise<number> {
  const matrix = factored ? kernelRowSource(LINEAR_KERNEL, rows) : rows;
  point.search();
  point.weights.set(point.vertex);
  point.refresh();
  let steps = 0;
  while (point.search() > tolerance && steps < maxIterations) {
    const { x, iterations } = await solveSmo(
      { matrix, linear: 0, upper },
      {
        start: point.weights,
        tolerance: 0.5 * tolerance * point.square,
        maxIterations: maxIterations - steps,
        monitor,
      },
    );
    if (iterations === 0) break;
    steps += iterations;
    point.weights.set(x.map((weight) => Math.min(weight, upper)));
    point.refresh();
  }
  return steps;
}
