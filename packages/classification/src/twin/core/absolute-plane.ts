// The z that minimises ‖Pz‖₁ + ½ ridge‖z‖² + ½ penalty‖Nz + 1‖², in the notation of `hingePlane`, by two routes.
import { pick } from '@twinfold/core';
import type { BinaryClass } from '@twinfold/estimator';
import { addScaled } from '@twinfold/linalg';
import { type BoxQpSettings, solveBoxQp } from '@twinfold/solvers';
import type { TwinDesign } from './design.ts';
import { planeDual } from './dual.ts';
import { leastSquaresPlane } from './least-squares-plane.ts';

interface Terms {
  readonly penalty: number;
  readonly ridge: number;
}

/** Exactly. As |t| = max a·t over |a| ≤ 1, the dual is a box QP on the own rows, in the metric of the other class. */
export async function absolutePlane(
  design: TwinDesign,
  own: BinaryClass,
  { penalty, ridge }: Terms,
  settings: BoxQpSettings,
): Promise<Float64Array> {
  const { monitor, report } = design.context;
  const dual = await planeDual(design, design.problem.opponentOf(own), { ridge: ridge / penalty });
  const level = await dual.levelPlane();
  const linear = (await design.rows(own)).multiplyVector(level);
  const solution = await solveBoxQp(
    { hessian: dual.hessian, linear, lower: -1 / penalty, upper: 1 / penalty },
    { ...settings, monitor },
  );
  return addScaled(dual.plane(report.record(solution, `The plane of ${own.name}`).x), level, -1);
}

/** By the paper's reweighted least squares, until no row's value moves by more than tolerance/100. */
export async function reweightedPlane(
  design: TwinDesign,
  own: BinaryClass,
  terms: Terms,
  { tolerance, maxIterations }: { tolerance: number; maxIterations: number },
): Promise<Float64Array> {
  const { monitor, report } = design.context;
  let plane = await leastSquaresPlane(design, own, terms);
  let values = await design.values(plane);
  const outcome = { converged: false, iterations: 0 };
  for (; !outcome.converged && outcome.iterations < maxIterations; outcome.iterations++) {
    await monitor.checkpoint();
    const previous = values;
    const weights = pick(values, own.members).map((value) => 1 / (Math.abs(value) + 1e-8));
    plane = await leastSquaresPlane(design, own, { ...terms, weights });
    values = await design.values(plane);
    outcome.converged = values.every((value, i) => Math.abs(value - previous[i]) <= tolerance / 100);
  }
  report.record(outcome, `The reweighting for ${own.name}`);
  return plane;
}
