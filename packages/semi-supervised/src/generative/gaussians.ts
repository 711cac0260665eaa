import { type Steps, sum } from '@twinfold/core';
import { interruptible } from '@twinfold/core/internal';
import { stored } from '@twinfold/estimator';
import {
  type AnyMatrix,
  addScaled,
  columnProducts,
  DenseMatrix,
  filled,
  multiply,
  ridgedCholesky,
  solveLowerRows,
  squaredDistances,
} from '@twinfold/linalg';
import { subtractFromRows } from '@twinfold/linalg/internal';
import * as v from 'valibot';

/** Gaussians on the standardised rows (x − centre)/spread, where the prior on a covariance is the identity. */
export interface Gaussians {
  centre: Float64Array;
  spread: Float64Array;
  means: DenseMatrix;
  /** The Cholesky factor of each covariance, or its deviations if it is diagonal. One, if they are tied. */
  factors: (DenseMatrix | Float64Array)[];
}

export const gaussiansSchema: v.GenericSchema<unknown, Gaussians> = v.object({
  centre: stored.float64,
  spread: stored.float64,
  means: stored.dense,
  factors: v.array(v.union([stored.dense, stored.float64])),
});

export function standardise(X: AnyMatrix, { centre, spread }: Pick<Gaussians, 'centre' | 'spread'>): DenseMatrix {
  const dense = X.toDense();
  return DenseMatrix.fromFunction(X.rows, X.columns, (i, j) => (dense.get(i, j) - centre[j]) / spread[j]);
}

function* whiten(factor: DenseMatrix | Float64Array, rows: DenseMatrix): Steps<DenseMatrix> {
  if (factor instanceof DenseMatrix) return yield* solveLowerRows.steps(factor, rows);
  return DenseMatrix.fromFunction(rows.rows, rows.columns, (i, j) => rows.get(i, j) / factor[j]);
}

/** Half the log determinant, in the columns' own units. */
function logVolume(factor: DenseMatrix | Float64Array, spread: Float64Array): number {
  return sum(
    (factor instanceof DenseMatrix ? factor.diagonal() : factor).map((deviation, j) => Math.log(deviation * spread[j])),
  );
}

/** Standardised rows × components. */
export const gaussianLogDensities = interruptible(function* (
  { spread, means, factors }: Gaussians,
  rows: DenseMatrix,
): Steps<DenseMatrix> {
  const logs = new DenseMatrix(rows.rows, means.rows);
  for (const [k, factor] of factors.entries()) {
    const own = factors.length === 1 ? means : means.sliceRows(k, k + 1);
    const squares = yield* squaredDistances.steps(yield* whiten(factor, rows), yield* whiten(factor, own));
    const constant = logVolume(factor, spread) + (spread.length / 2) * Math.log(2 * Math.PI);
    for (let i = 0; i < rows.rows; i++)
      for (let j = 0; j < own.rows; j++) logs.set(i, k + j, -squares.get(i, j) / 2 - constant);
  }
  return logs;
});

export interface GaussianStep {
  rows: DenseMatrix;
  /** Components × rows, and its row sums. */
  weights: DenseMatrix;
  masses: Float64Array;
  previousMeans?: DenseMatrix;
  covariance: 'tied' | 'diagonal' | 'full';
  smoothing: number;
}

/** The M step: Σ = (scatter + smoothing·I)/(mass + smoothing). */
export function* estimateGaussians({
  rows,
  weights,
  masses,
  previousMeans,
  covariance,
  smoothing,
}: GaussianStep): Steps<Pick<Gaussians, 'means' | 'factors'>> {
  const means = (yield* multiply.steps(weights, rows)).scaleRows(masses.map((mass) => (mass < 1e-12 ? 0 : 1 / mass)));
  for (const [j, mass] of masses.entries()) if (mass < 1e-12 && previousMeans) means.row(j).set(previousMeans.row(j));
  function* factorOf(scatter: DenseMatrix, mass: number): Steps<DenseMatrix> {
    return (yield* ridgedCholesky.steps(scatter, smoothing)).factor.scaleRows(
      filled(rows.columns, (mass + smoothing) ** -0.5),
    );
  }
  if (covariance === 'tied') {
    const scatter = yield* columnProducts.steps(rows, weights.combineRows(filled(masses.length, 1)));
    addScaled(scatter.data, (yield* columnProducts.steps(means, masses)).data, -1);
    return { means, factors: [yield* factorOf(scatter, sum(masses))] };
  }
  const factors: Gaussians['factors'] = [];
  for (const [j, mass] of masses.entries()) {
    const offsets = subtractFromRows(rows, means.row(j));
    if (covariance === 'full') {
      factors.push(yield* factorOf(yield* columnProducts.steps(offsets, weights.row(j)), mass));
    } else {
      const squares = new DenseMatrix(
        rows.rows,
        rows.columns,
        offsets.data.map((offset) => offset * offset),
      );
      factors.push(
        squares.combineRows(weights.row(j)).map((total) => Math.sqrt((total + smoothing) / (mass + smoothing))),
      );
    }
  }
  return { means, factors };
}

/** −½ Σ (log det Σ + tr Σ⁻¹D), for D the diagonal of squared spreads. */
export function covariancePrior({ spread, factors }: Gaussians): number {
  const inverseTrace = (factor: DenseMatrix | Float64Array): number =>
    sum(
      factor instanceof DenseMatrix
        ? solveLowerRows(
            factor,
            DenseMatrix.fromFunction(factor.rows, factor.rows, (i, j) => Number(i === j)),
          ).squaredRowNorms()
        : factor.map((deviation) => deviation ** -2),
    );
  return -sum(factors.map((factor) => logVolume(factor, spread) + inverseTrace(factor) / 2));
}
