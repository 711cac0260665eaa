import type { BinaryClass } from '@twinfold/estimator';
import {
  addScaled,
  cholesky,
  concatenate,
  filled,
  ridgedCholesky,
  rowProducts,
  solveCholesky,
  stackRows,
} from '@twinfold/linalg';
import type { TwinDesign } from './design.ts';

/** The z that minimises ½‖Pz‖² + ½ ridge‖z‖² + ½ penalty‖Nz + 1‖², in the notation of `hingePlane`. */
export async function leastSquaresPlane(
  design: TwinDesign,
  own: BinaryClass,
  { penalty, ridge }: { penalty: number; ridge: number },
): Promise<Float64Array> {
  const { problem, context } = design;
  const other = problem.opponentOf(own);
  const otherRows = await design.rows(other);
  const [ownCount, otherCount] = [own.members.length, other.members.length];

  if (design.width > 2 * (ownCount + otherCount)) {
    // Wide rows: z = Φᵀβ with (ΦΦᵀ + ridge·W⁻¹)β = t, for row weights W and targets t.
    const rows = stackRows([await design.rows(own), otherRows]);
    const shift = concatenate(Float64Array, [filled(ownCount, ridge), filled(otherCount, ridge / penalty)]);
    const factor = await context.monitor.run(cholesky, await context.monitor.run(rowProducts, rows), shift);
    if (factor) return rows.combineRows(solveCholesky(factor, filled(rows.rows, -1).fill(0, 0, ownCount)));
  }

  // (PᵀP + penalty·NᵀN + ridge·I) z = −penalty·Nᵀ1. At a penalty of 1 both planes have the same matrix.
  const factored = await design.remember(
    `least-squares/${problem.key}/${penalty === 1 || own.key}/${penalty}/${ridge}`,
    async () => {
      const matrix = (await design.columnProducts(own)).clone();
      addScaled(matrix.data, (await design.columnProducts(other)).data, penalty);
      return context.monitor.run(ridgedCholesky, matrix, ridge);
    },
  );
  design.checkRidge(own, ridge, factored.ridge);
  return solveCholesky(factored.factor, otherRows.combineRows(filled(otherCount, -penalty)));
}
