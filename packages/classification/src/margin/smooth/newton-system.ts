import { indicesWhere, type Monitor, pick } from '@twinfold/core';
import { addScaled, cholesky, type DenseMatrix, ridgedCholesky, rowProducts, solveCholesky } from '@twinfold/linalg';
import { solveConjugateGradients } from '@twinfold/solvers';
import type { Design } from './design.ts';

const MOST_TO_FACTOR = 4000;

/** Solves (I + φᵀ·diag(weights)·φ)·d = side for one list of weights after another, by the cheapest of four ways. */
export function newtonSystem(
  design: Design,
  negligible: number,
  monitor: Monitor,
): (weights: Float64Array, side: Float64Array) => Promise<Float64Array> {
  let kept: { products: DenseMatrix; weights: Float64Array } | undefined;

  /** Few rows cross the margin in a step, so the last matrix is corrected on those alone. */
  async function updatedFactor(weights: Float64Array, active: number): Promise<DenseMatrix | undefined> {
    if (!kept) return undefined;
    const changes = addScaled(weights.slice(), kept.weights, -1).map((change) =>
      Math.abs(change) > negligible ? change : 0,
    );
    if (indicesWhere(changes, (change) => change !== 0).length >= active) return undefined;
    addScaled(kept.products.data, (await design.products(changes)).data, 1);
    addScaled(kept.weights, changes, 1);
    return monitor.run(cholesky, kept.products, 1);
  }

  return async (weights, side) => {
    const active = indicesWhere(weights, (weight) => weight > 0);
    if (active.length === 0) return side;
    if (Math.min(active.length, design.columns) > MOST_TO_FACTOR) {
      const multiply = async (x: Float64Array, out: Float64Array): Promise<void> =>
        out.set(addScaled(await design.combine((await design.values(x)).map((value, i) => value * weights[i])), x, 1));
      return (await solveConjugateGradients({ multiply, rightSide: side }, { tolerance: 1e-4, monitor })).x;
    }
    if (active.length < design.columns) {
      // Woodbury's identity, at the order of the rows inside the margin.
      const scaled = (await design.select(active)).scaleRows(pick(weights, active).map(Math.sqrt));
      const { factor } = await monitor.run(ridgedCholesky, await monitor.run(rowProducts, scaled), 1);
      return addScaled(side.slice(), scaled.combineRows(solveCholesky(factor, scaled.multiplyVector(side))), -1);
    }
    const factor = await updatedFactor(weights, active.length);
    if (factor) return solveCholesky(factor, side);
    kept = { products: await design.products(weights), weights: weights.slice() };
    return solveCholesky((await monitor.run(ridgedCholesky, kept.products, 1)).factor, side);
  };
}
