import { indicesWhere, sum } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import { type DenseMatrix, dot } from '@twinfold/linalg';
import { type BoxQpSettings, type Hessian, solveBoxQp, solveCccp } from '@twinfold/solvers';
import { hessianProduct } from '../core/hessian.ts';

/** A row with margin z costs penalty·min(max(0, target − z), target − cut). A cut of −∞ gives the hinge. */
export type RampLoss = Record<'targets' | 'penalties' | 'cuts', Float64Array>;

/**
 * Minimises ½αᵀQα + the loss of the margins Qα by the concave-convex procedure: each round is a box QP in which the
 * rows that the last one left below their cut have their box shifted to [−penalty, 0]. At first no row is ignored.
 */
export async function rampDual(
  hessian: Hessian<DenseMatrix>,
  { targets, penalties, cuts }: RampLoss,
  { maxRounds = 1, ...settings }: BoxQpSettings & { maxRounds?: number },
  { monitor, report }: FitContext,
  subject: string,
): Promise<{ alpha: Float64Array; objective: number; ignored: Int32Array }> {
  const linear = targets.map((target) => -target);
  const {
    solution,
    piece: lower,
    ...outcome
  } = await solveCccp<Float64Array, { x: Float64Array; margins: Float64Array }>(
    {
      start: new Float64Array(targets.length),
      async solve(lower, previous) {
        const upper = lower.map((bound, i) => bound + penalties[i]);
        const start = previous?.x ?? settings.start;
        const { x } = report.record(
          await solveBoxQp({ hessian, linear, lower, upper }, { ...settings, start, monitor }),
          subject,
        );
        return { x, margins: hessianProduct(hessian, x) };
      },
      pieceAt: ({ margins }) => margins.map((margin, i) => (margin < cuts[i] ? -penalties[i] : 0)),
    },
    { maxIterations: maxRounds, monitor },
  );
  if (!outcome.converged) report.record(outcome, `${subject}, in its choice of outliers,`, 'maxRounds');
  const { x, margins } = solution;
  const losses = margins.map((margin, i) => penalties[i] * Math.max(0, targets[i] - Math.max(margin, cuts[i])));
  return { alpha: x, objective: dot(x, margins) / 2 + sum(losses), ignored: indicesWhere(lower, (bound) => bound < 0) };
}
