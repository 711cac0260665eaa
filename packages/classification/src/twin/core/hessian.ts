import type { Steps } from '@twinfold/core';
import { type DenseMatrix, ridgedCholesky, rowProducts } from '@twinfold/linalg';
import type { Hessian } from '@twinfold/solvers';

/** Qx */
export function hessianProduct(hessian: Hessian<DenseMatrix>, x: Float64Array): Float64Array {
  return 'factor' in hessian
    ? hessian.factor.multiplyVector(hessian.factor.combineRows(x))
    : hessian.matrix.combineRows(x);
}

/** A V no wider than it is tall, with VVᵀ = Q up to rounding. */
export function* hessianFactor(hessian: Hessian<DenseMatrix>): Steps<DenseMatrix> {
  if ('factor' in hessian && hessian.factor.columns <= hessian.factor.rows) return hessian.factor;
  const matrix = 'matrix' in hessian ? hessian.matrix : yield* rowProducts.steps(hessian.factor);
  const largest = matrix.diagonal().reduce((most, entry) => Math.max(most, entry), 1e-290);
  return (yield* ridgedCholesky.steps(matrix, 1e-14 * largest)).factor;
}
