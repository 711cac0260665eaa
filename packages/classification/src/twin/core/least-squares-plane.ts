import type { BinaryClass } from '@twinfold/estimator';
import {
  addScaled,
  cholesky,
  columnProducts,
  concatenate,
  type DenseMatrix,
  filled,
  ridgedCholesky,
  rowProducts,
  solveCholesky,
  stackRows,
} from '@twinfold/linalg';
import type { TwinDesign } from './design.ts';

/** The z that minimises ½ Σ weightsᵢ (Pᵢz)² + ½ ridge‖z‖² + ½ penalty‖Nz + 1‖², in the notation of `hingePlane`. */
export async function leastSquaresPlane(
  design: TwinDesign,
  own: BinaryClass,
  { penalty, ridge, weights }: { penalty: number; ridge: number; weights?: Float64Array },
): Promise<Float64Array> {
  const { problem, context } = design;
  const other = problem.opponentOf(own);
  const otherRows = await design.rows(other);
  const [ownCount, otherCount] = [own.members.length, other.members.length];

  // New weights cost the narrow form a new product, but the wide form only a factorisation.
  if (design.width > (weights ? 1 : 2) * (ownCount + otherCount)) {
    // Wide rows: z = Φᵀβ with (ΦΦᵀ + ridge·W⁻¹)β = t, for row weights W and targets t.
    const rows = stackRows([await design.rows(own), otherRows]);
    const shift = concatenate(Float64Array, [
      weights?.map((weight) => ridge / weight) ?? filled(ownCount, ridge),
      filled(otherCount, ridge / penalty),
    ]);
    const products = await design.remember(`stacked/${own.key}/${other.key}`, () =>
      context.monitor.run(rowProducts, rows),
    );
    const factor = await context.monitor.run(cholesky, products, shift);
    if (factor) return rows.combineRows(solveCholesky(factor, filled(rows.rows, -1).fill(0, 0, ownCount)));
  }

  // (PᵀDP + penalty·NᵀN + ridge·I) z = −penalty·Nᵀ1. At a penalty of 1 both planes have the same matrix.
  const compute = async (): Promise<{ factor: DenseMatrix; ridge: number }> => {
    const matrix = weights
      ? await context.monitor.run(columnProducts, await design.rows(own), weights)
      : (await design.columnProducts(own)).clone();
    addScaled(matrix.data, (await design.columnProducts(other)).data, penalty);
    return context.monitor.run(ridgedCholesky, matrix, ridge);
  };
  const key = `least-squares/${problem.key}/${penalty === 1 || own.key}/${penalty}/${ridge}`;
  const factored = await (weights ? compute() : design.remember(key, compute));
  design.checkRidge(own, ridge, factored.ridge);
  return solveCholesky(factored.factor, otherRows.combineRows(filled(otherCount, -penalty)));
}
