import { indicesWhere, pick } from '@twinfold/core';
import type { BinaryClass } from '@twinfold/estimator';
import { type BoxQpSettings, solveBoxQp, solveHinge } from '@twinfold/solvers';
import type { TwinDesign } from './design.ts';
import { metricFactor, type PlaneMetric, planeDual } from './dual.ts';

export interface HingeTerms extends PlaneMetric {
  /** The price of slack: one for all rows of the other class, or one each, where 0 takes a row out of the problem. */
  readonly penalty: number | Float64Array;
}

/** From this many rows of the other class on, a working set saves more than it costs. */
const LEAST_TALL_ROWS = 400;

/**
 * The twin core. With P the design rows of the plane's own class and N those of the other, the z = [u; b] that solves
 *
 *     min ½ Σ weightsᵢ (Pᵢz)² + ½ ridge‖z‖² + Σ penaltyⱼ · max(0, 1 + Nⱼz)
 *
 * through its dual, a box QP. The papers push N to +1 for the second plane, which only negates z.
 */
export async function hingePlane(
  design: TwinDesign,
  own: BinaryClass,
  terms: HingeTerms,
  settings: BoxQpSettings,
): Promise<Float64Array> {
  const { monitor, report, cache } = design.context;
  const { penalty } = terms;
  const marginRows =
    typeof penalty === 'number' || !penalty.includes(0) ? undefined : indicesWhere(penalty, (price) => price > 0);
  const upper = marginRows ? pick(penalty as Float64Array, marginRows) : penalty;
  const subject = `The plane of ${own.name}`;
  const other = design.problem.opponentOf(own);
  // A search does better to whiten every row once, for all its penalties.
  const tall = (marginRows ?? other.members).length >= Math.max(LEAST_TALL_ROWS, design.width);
  if (tall && settings.solver === 'auto' && !design.context.searching) {
    const all = await design.rows(other);
    const problem = {
      rows: marginRows ? all.selectRows(marginRows) : all,
      factor: await metricFactor(design, own, terms),
      penalty: upper,
    };
    return report.record(await solveHinge(problem, { ...settings, monitor }), subject).z;
  }
  const dual = await planeDual(design, own, terms, marginRows);

  // A search walks along the penalty, where the last solution is a near one.
  const startKey = `${design.key}/start/${own.key}/${terms.ridge}`;
  const reusable = design.context.searching && !terms.weights && !marginRows;
  const start = reusable ? cache.get<Float64Array>(startKey) : undefined;
  const { x } = report.record(
    await solveBoxQp({ hessian: dual.hessian, linear: -1, upper }, { ...settings, start, monitor }),
    subject,
  );
  if (reusable) cache.set(startKey, x);
  return dual.plane(x);
}
