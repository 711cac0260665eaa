import { sum, TwinfoldError } from '@twinfold/core';
import { type AnyMatrix, CsrMatrix, DenseMatrix } from '@twinfold/linalg';
import type { Pairs } from './pairs.ts';

/** A = diag(weights), or with `axes` (one per row) A = axesᵀ·diag(weights)·axes. */
export interface Metric {
  weights: Float64Array;
  axes?: DenseMatrix;
}

/** What the metric step needs to know. */
export interface Assignment {
  labels: Int32Array;
  centroids: DenseMatrix;
  pairs: Pairs;
  /** From `violations`. */
  violated: Float64Array;
  metric: Metric;
}

export interface MetricSettings {
  constraintWeight: number;
  priorWidth: number;
  priorWeight: number;
  full: boolean;
}

/** A way to measure rows against centroids and each other, bound to some rows. */
export interface Distortion {
  /** How often log det A counts in the objective, besides the prior. */
  readonly volumeWeight: number;
  /** A centroid for each group of rows. An empty group's is undefined. */
  centroids(groups: readonly Int32Array[], metric: Metric): DenseMatrix;
  /** Rows × centroids. */
  distances(centroids: DenseMatrix, metric: Metric): DenseMatrix;
  /** The cost of splitting each pair, and the ceiling from which the cost of joining one is taken. */
  pairCosts(pairs: Pairs, metric: Metric): { costs: Float64Array; ceiling: number };
  /** The cost of splitting two centroids, at A = I. */
  between(first: Float64Array, second: Float64Array): number;
  /** The metric that minimises the objective for this assignment. */
  learn(assignment: Assignment, settings: MetricSettings, signal?: AbortSignal): Promise<Metric>;
}

export function groupMeans(X: AnyMatrix, groups: readonly Int32Array[]): DenseMatrix {
  return DenseMatrix.fromRows(
    groups.map((rows) => X.selectRows(rows).columnMeans()),
    X.columns,
  );
}

export function scaleColumns(X: AnyMatrix, factors: Float64Array): AnyMatrix {
  if (X instanceof CsrMatrix) return X.withValues(X.values.map((value, at) => value * factors[X.columnIndices[at]]));
  return DenseMatrix.fromFunction(X.rows, X.columns, (i, j) => X.get(i, j) * factors[j]);
}

/** Visits each column in which either of two rows has an entry. */
function eachColumnOfPair(
  { rowStarts, columnIndices, values }: CsrMatrix,
  i: number,
  j: number,
  visit: (column: number, x: number, y: number) => void,
): void {
  for (let [a, b] = [rowStarts[i], rowStarts[j]]; a < rowStarts[i + 1] || b < rowStarts[j + 1]; ) {
    const left = a < rowStarts[i + 1] ? columnIndices[a] : Infinity;
    const right = b < rowStarts[j + 1] ? columnIndices[b] : Infinity;
    visit(Math.min(left, right), left <= right ? values[a++] : 0, right <= left ? values[b++] : 0);
  }
}

type Term = (x: number, y: number, column: number) => number;

/** For each pair, the sum of `term` over the columns. */
export function sumByPair(rows: CsrMatrix, { first, second }: Pairs, term: Term): Float64Array {
  const totals = new Float64Array(first.length);
  for (let pair = 0; pair < totals.length; pair++) {
    eachColumnOfPair(rows, first[pair], second[pair], (column, x, y) => {
      totals[pair] += term(x, y, column);
    });
  }
  return totals;
}

/** Adds to each column's total the weighted sum of `term` over the pairs. */
export function addByColumn(
  totals: Float64Array,
  rows: CsrMatrix,
  { first, second }: Pairs,
  weights: Float64Array,
  term: (x: number, y: number, pair: number) => number,
): void {
  for (let pair = 0; pair < weights.length; pair++) {
    if (weights[pair] === 0) continue;
    eachColumnOfPair(rows, first[pair], second[pair], (column, x, y) => {
      totals[column] += weights[pair] * term(x, y, pair);
    });
  }
}

export const joinedCount = (violated: Float64Array): number => violated.filter((sign) => sign < 0).length;

/** The a that minimises load·a + priorWeight·a²/(2·priorWidth²) − count·log a. */
export function bestWeight(load: number, count: number, { priorWeight, priorWidth }: MetricSettings): number {
  return (2 * count) / (Math.max(load, 0) + Math.hypot(load, (2 * Math.sqrt(count * priorWeight)) / priorWidth));
}

export function metricPenalty(
  { weights }: Metric,
  volumeWeight: number,
  { priorWeight, priorWidth }: MetricSettings,
): number {
  return sum(
    weights.map(
      (weight) => (priorWeight * weight ** 2) / (2 * priorWidth ** 2) - (priorWeight + volumeWeight) * Math.log(weight),
    ),
  );
}

export function requireNoZeroRow(sizes: Float64Array, distortion: string): Float64Array {
  if (!sizes.includes(0)) return sizes;
  throw new TwinfoldError(
    'invalid-input',
    `Row ${sizes.indexOf(0)} is all zeros, which the distortion "${distortion}" cannot measure. Remove it, or use "euclidean".`,
  );
}
