import { indicesWhere, pick } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import type { EncodedLabels } from '@twinfold/estimator/internal';
import { CsrMatrix, concatenate, type DenseMatrix, filled } from '@twinfold/linalg';
import { oneHot } from '../../core/classes.ts';
import { solveInPasses } from './passes.ts';
import type { GraphSystem } from './solve.ts';

/** Far more than a system with a unit diagonal term needs. */
export const MOST_STEPS = 100_000;

/** I + Σ weightsₖ·Lₖ */
export function smoothingSystem(laplacians: readonly CsrMatrix[], weights: ArrayLike<number>): GraphSystem {
  const { rows } = laplacians[0];
  const diagonal = filled(rows, 1);
  const parts = laplacians.map((L, k) => {
    const rowOf = L.rowIndices();
    for (let at = 0; at < rowOf.length; at++)
      if (rowOf[at] === L.columnIndices[at]) diagonal[rowOf[at]] += weights[k] * L.values[at];
    const edges = indicesWhere(rowOf, (row, at) => weights[k] > 0 && row !== L.columnIndices[at]);
    const values = pick(L.values, edges).map((value) => -weights[k] * value);
    return { from: pick(rowOf, edges), to: pick(L.columnIndices, edges), values };
  });
  const coupling = CsrMatrix.fromEntries(
    rows,
    rows,
    concatenate(
      Int32Array,
      parts.map(({ from }) => from),
    ),
    concatenate(
      Int32Array,
      parts.map(({ to }) => to),
    ),
    concatenate(
      Float64Array,
      parts.map(({ values }) => values),
    ),
  );
  return { diagonal, coupling };
}

/** The system's inverse times the one-hot labels, to within `tolerance`; its row sums; and those of `rows` where they are not 0. */
export async function smoothLabels(
  labels: EncodedLabels,
  system: GraphSystem,
  rows: Int32Array,
  tolerance: number,
  context: FitContext,
): Promise<{ shares: DenseMatrix; totals: Float64Array; reached: Int32Array }> {
  // Rows far from the labels are accepted at the root of the relative residual, so it must be well below the tolerance.
  const stopping = { tolerance: Math.max(1e-15, tolerance / 1000), maxIterations: MOST_STEPS };
  const shares = await solveInPasses({ ...system, sources: oneHot(labels), rows }, stopping, context);
  const totals = shares.multiplyVector(filled(shares.columns, 1));
  return { shares, totals, reached: rows.filter((row) => totals[row] > 0) };
}
