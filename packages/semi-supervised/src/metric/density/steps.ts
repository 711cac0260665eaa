// What a step between two rows costs, and the distance that a path's total cost stands for.
import { mean, type Steps } from '@twinfold/core';
import { type Neighbors, queryNeighbors } from '@twinfold/graphs';
import { kernelProduct } from '@twinfold/kernels';
import { type AnyMatrix, CsrMatrix, concatenate, DenseMatrix, filled } from '@twinfold/linalg';

/** A step of length D costs expm1(rate·D). */
export interface PathMetric {
  variant: 'path';
  rate: number;
}

/** A step to a near row costs its length times a discount for the density at its midpoint; any other, its length. */
export interface DensityMetric {
  variant: 'kde';
  sigma: number;
  strength: number;
  leastDensity: number;
  greatestDensity: number;
}

export type Metric = PathMetric | DensityMetric;

/** Keeps the sum of a path's costs finite. */
const LARGEST_EXPONENT = 600;
const BAND_ENTRIES = 2 ** 20;

export const stepCost = (metric: Metric, length: number): number =>
  metric.variant === 'path' ? Math.expm1(Math.min(metric.rate * length, LARGEST_EXPONENT)) : length;

export const distanceOf = (metric: Metric, cost: number): number =>
  metric.variant === 'path' ? Math.log1p(cost) / metric.rate : cost;

/** No step whose squared length is above this costs less than `cost`. */
export function squaredReach(metric: Metric, cost: number): number {
  return cost >= stepCost(metric, Infinity) ? Infinity : (1 + 1e-9) * distanceOf(metric, cost) ** 2;
}

export function discount({ strength, leastDensity, greatestDensity }: DensityMetric, density: number): number {
  if (greatestDensity === leastDensity) return 1;
  return Math.exp(-strength * Math.max(0, Math.min(1, (density - leastDensity) / (greatestDensity - leastDensity))));
}

export const bandRows = (width: number): number => Math.max(16, Math.floor(BAND_ENTRIES / width));

/** The Gaussian density estimate of X at the midpoint of each pair of rows starts[from[e]] and X[to[e]]. */
export function* midpointDensities(
  starts: AnyMatrix,
  from: Int32Array,
  X: AnyMatrix,
  to: Int32Array,
  sigma: number,
): Steps<Float64Array> {
  const kernel = { name: 'rbf', gamma: 0.5 / sigma ** 2, degree: 1, coef0: 0 } as const;
  const shares = new DenseMatrix(1, X.rows, filled(X.rows, 1 / X.rows));
  const densities = new Float64Array(from.length);
  const band = bandRows(X.columns);
  for (let first = 0; first < from.length; first += band) {
    const midpoints = average(
      starts.selectRows(from.subarray(first, first + band)),
      X.selectRows(to.subarray(first, first + band)),
    );
    densities.set((yield* kernelProduct.steps(kernel, midpoints, X, shares)).data, first);
  }
  return densities;
}

function average(a: AnyMatrix, b: AnyMatrix): AnyMatrix {
  if (!(a instanceof CsrMatrix && b instanceof CsrMatrix)) {
    const other = b.toDense().data;
    return new DenseMatrix(
      a.rows,
      a.columns,
      a.toDense().data.map((entry, at) => (entry + other[at]) / 2),
    );
  }
  return CsrMatrix.fromEntries(
    a.rows,
    a.columns,
    concatenate(Int32Array, [a.rowIndices(), b.rowIndices()]),
    concatenate(Int32Array, [a.columnIndices, b.columnIndices]),
    concatenate(Float64Array, [a.values, b.values]).map((entry) => entry / 2),
  );
}

/** The mean distance from a row to the nearest row that differs from it; 1 if all are equal. */
export function* meanSpacing(X: AnyMatrix, { k, indices, distances }: Neighbors): Steps<number> {
  const spacings = new Float64Array(X.rows);
  for (let i = 0; i < X.rows; i++) {
    const listed = distances.subarray(i * k, (i + 1) * k).find((distance) => distance > 0);
    if (listed === undefined && indices[i * k] > i) {
      // The first of more copies than a list holds.
      const all = yield* queryNeighbors.steps(X, X.selectRows([i]), X.rows);
      spacings[i] = all.distances.find((distance) => distance > 0) ?? Infinity;
    } else spacings[i] = listed ?? spacings[indices[i * k]];
  }
  return spacings[0] === Infinity ? 1 : mean(spacings);
}
