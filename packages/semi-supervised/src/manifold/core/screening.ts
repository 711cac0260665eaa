// The dual min ½βᵀQβ − Σβ on [0, 1]ˡ with Q = Z·diag(1/h)·Zᵀ. Its primal is ½ Σ hⱼwⱼ² + Σ max(0, 1 − Zᵢw), with w = Zᵀβ ÷ h.
import { indicesWhere, pick, sum } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import { DenseMatrix, dot, rowProducts } from '@twinfold/linalg';
import { type BoxQpSettings, solveBoxQp } from '@twinfold/solvers';

export interface DualPoint {
  beta: Float64Array;
  h: Float64Array;
}

const SAFETY = 1e-9;

export const primalOf = (Z: DenseMatrix, { beta, h }: DualPoint): Float64Array =>
  Z.combineRows(beta).map((total, j) => total / h[j]);

/**
 * For each row, the value 0 or 1 that β must take at `h`, or NaN. By strong convexity the new w lies in a ball around the
 * midpoint of the old w and the old β's w at `h`. The duality gap widens the ball, so the old β need not be optimal.
 */
export function screen(Z: DenseMatrix, previous: DualPoint, h: Float64Array): Float64Array {
  const { beta } = previous;
  const [before, after] = [primalOf(Z, previous), primalOf(Z, { beta, h })];
  const [margins, moved] = [Z.multiplyVector(before), Z.multiplyVector(after)];
  const gap = Math.max(0, sum(margins.map((margin, i) => Math.max(0, 1 - margin) - beta[i] * (1 - margin))));
  const squaredRadius =
    dot(
      h,
      before.map((entry, j) => (entry - after[j]) ** 2),
    ) /
      4 +
    gap;
  return whiten(Z, h)
    .squaredRowNorms()
    .map((curvature, i) => {
      const [centre, reach] = [(margins[i] + moved[i]) / 2, Math.sqrt(squaredRadius * curvature)];
      return centre - reach > 1 + SAFETY ? 0 : centre + reach < 1 - SAFETY ? 1 : NaN;
    });
}

/** Solves for the entries of β that `fixed` leaves open (NaN). */
export async function solveOpenRows(
  Z: DenseMatrix,
  h: Float64Array,
  fixed: Float64Array,
  start: Float64Array | undefined,
  settings: BoxQpSettings,
  { monitor, report }: FitContext,
): Promise<Float64Array> {
  const open = indicesWhere(fixed, Number.isNaN);
  const beta = fixed.map((value) => value || 0);
  if (open.length === 0) return beta;
  const rows = Z.selectRows(open);
  const factor = whiten(rows, h);
  const hessian = open.length < Z.columns ? { matrix: await monitor.run(rowProducts, factor) } : { factor };
  const linear = rows.multiplyVector(primalOf(Z, { beta, h })).map((margin) => margin - 1);
  const solution = await solveBoxQp(
    { hessian, linear, upper: 1 },
    { ...settings, start: start && pick(start, open), monitor },
  );
  report.record(solution, 'The dual solver');
  for (const [k, row] of open.entries()) beta[row] = solution.x[k];
  return beta;
}

function whiten(Z: DenseMatrix, h: Float64Array): DenseMatrix {
  const scales = h.map((entry) => 1 / Math.sqrt(entry));
  return DenseMatrix.fromFunction(Z.rows, Z.columns, (i, j) => Z.get(i, j) * scales[j]);
}
