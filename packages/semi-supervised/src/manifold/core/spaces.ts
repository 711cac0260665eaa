// Three ways to hold a function f with its deformed norm, on which the losses of `losses.ts` are then written once.
import { pick, sum } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import { denseRowSource, kernelRowSource, type RowSource } from '@twinfold/kernels';
import { LINEAR_KERNEL } from '@twinfold/kernels/internal';
import {
  type AnyMatrix,
  addScaled,
  columnProducts,
  type DenseMatrix,
  dot,
  filled,
  ridgedCholesky,
  solveCholesky,
} from '@twinfold/linalg';
import { type Hessian, type SolverSettings, solveConjugateGradients } from '@twinfold/solvers';
import { applyLinearDeformation, type Smoothness } from './deformation.ts';

export interface Fitted {
  weights: Float64Array;
  offset: number;
}

export interface Penalty {
  /** The weight of ‖f‖² against the summed loss. */
  ridge: number;
  intercept: boolean;
}

export interface Space {
  /** The number of weights. */
  size: number;
  /** f on the labelled rows. */
  values(weights: Float64Array): Float64Array;
  squaredNorm(weights: Float64Array): number;
  /** Prepares penalised least squares on these of the labelled rows; the result takes their targets. */
  leastSquares(rows: Int32Array, penalty: Penalty): Promise<(targets: Float64Array) => Fitted | Promise<Fitted>>;
}

/** A space in which a dual problem can be stated. */
export interface DualSpace extends Space {
  source: RowSource;
  signedHessian(signs: Float64Array): Hessian;
  fromDual(coefficients: Float64Array): Float64Array;
}

/** Weights are coefficients on the labelled rows. */
export function gramSpace(gram: DenseMatrix, { monitor }: FitContext): DualSpace {
  return {
    size: gram.rows,
    source: denseRowSource(gram),
    signedHessian: (signs) => ({ matrix: gram.scaleRows(signs).transpose().scaleRows(signs) }),
    fromDual: (coefficients) => coefficients,
    values: (weights) => gram.multiplyVector(weights),
    squaredNorm: (weights) => dot(weights, gram.multiplyVector(weights)),
    async leastSquares(rows, { ridge, intercept }) {
      const block = rows.length === gram.rows ? gram : gram.selectRows(rows).selectColumns(rows);
      const { factor } = await monitor.run(ridgedCholesky, block, ridge);
      const ones = solveCholesky(factor, filled(rows.length, 1));
      return (targets) => {
        const solved = solveCholesky(factor, targets);
        const offset = intercept ? sum(solved) / sum(ones) : 0;
        const weights = new Float64Array(gram.rows);
        for (const [k, row] of rows.entries()) weights[row] = solved[k] - offset * ones[k];
        return { weights, offset };
      };
    },
  };
}

/** Weights are on the columns of the whitened labelled rows. */
export function featureSpace(features: DenseMatrix, { monitor }: FitContext): DualSpace {
  return {
    size: features.columns,
    source: kernelRowSource(LINEAR_KERNEL, features),
    signedHessian: (signs) => ({ factor: features.scaleRows(signs) }),
    fromDual: (coefficients) => features.combineRows(coefficients),
    values: (weights) => features.multiplyVector(weights),
    squaredNorm: (weights) => dot(weights, weights),
    async leastSquares(rows, { ridge, intercept }) {
      const centred = features.selectRows(rows);
      const means = intercept ? centred.columnMeans() : new Float64Array(features.columns);
      for (let i = 0; intercept && i < rows.length; i++) addScaled(centred.row(i), means, -1);
      const { factor } = await monitor.run(ridgedCholesky, await monitor.run(columnProducts, centred), ridge);
      return (targets) => {
        const weights = solveCholesky(factor, centred.combineRows(targets));
        return { weights, offset: intercept ? sum(targets) / rows.length - dot(means, weights) : 0 };
      };
    },
  };
}

/** Weights are on the columns of X, and nothing larger than X is formed. */
export function matrixFreeSpace(
  X: AnyMatrix,
  labelled: Int32Array,
  smoothness: Smoothness | undefined,
  settings: SolverSettings,
  { monitor, report }: FitContext,
): Space {
  const size = X.columns;
  const known = X.selectRows(labelled);
  return {
    size,
    values: (weights) => known.multiplyVector(weights),
    squaredNorm: (weights) => dot(weights, applyLinearDeformation(X, smoothness, weights)),
    async leastSquares(rows, { ridge, intercept }) {
      const chosen = X.selectRows(pick(labelled, rows));
      const design = intercept ? chosen.appendColumn(1) : chosen;
      const multiply = (x: Float64Array, out: Float64Array): void => {
        out.set(design.combineRows(design.multiplyVector(x)));
        addScaled(out.subarray(0, size), applyLinearDeformation(X, smoothness, x.subarray(0, size)), ridge);
      };
      return async (targets) => {
        const solution = await solveConjugateGradients(
          { multiply, rightSide: design.combineRows(targets) },
          { ...settings, monitor },
        );
        const { x } = report.record(solution, 'The conjugate-gradient method');
        return { weights: x.slice(0, size), offset: intercept ? x[size] : 0 };
      };
    },
  };
}
