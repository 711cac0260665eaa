import { indicesWhere, pick, requireMemory, sum } from '@twinfold/core';
import {
  type AnyMatrix,
  addScaled,
  CsrMatrix,
  columnProducts,
  DenseMatrix,
  multiplyTransposed,
  squaredDistances,
  symmetricEigen,
} from '@twinfold/linalg';
import {
  type Assignment,
  addByColumn,
  bestWeight,
  type Distortion,
  groupMeans,
  joinedCount,
  type Metric,
  scaleColumns,
  sumByPair,
} from './distortion.ts';
import type { Pairs } from './pairs.ts';

const squaredGap = (x: number, y: number): number => (x - y) ** 2;

/** The rows times A^½, up to a rotation. */
const stretch = (rows: AnyMatrix, { weights, axes }: Metric): AnyMatrix =>
  scaleColumns(axes ? multiplyTransposed(rows, axes) : rows, weights.map(Math.sqrt));

/** The ceiling is the sum over all cannot-links, which would make a lone one free to violate; so that counts twice. */
const ceilingFactor = ({ first, mustCount }: Pairs): number => (first.length - mustCount === 1 ? 2 : 1);

/** d(x, μ) = (x − μ)ᵀA(x − μ) */
export function euclidean(X: AnyMatrix): Distortion {
  return {
    volumeWeight: X.rows,
    centroids: (groups) => groupMeans(X, groups),
    distances: (centroids, metric) => squaredDistances(stretch(X, metric), stretch(centroids, metric)),
    pairCosts(pairs, metric) {
      const costs =
        pairs.first.length > 0 ? sumByPair(CsrMatrix.from(stretch(X, metric)), pairs, squaredGap) : new Float64Array();
      return { costs, ceiling: ceilingFactor(pairs) * sum(costs.subarray(pairs.mustCount)) };
    },
    between: (first, second) => sum(first.map((entry, j) => squaredGap(entry, second[j]))),
    async learn(assignment, settings) {
      const { pairs, violated } = assignment;
      const viaCeiling = ceilingFactor(pairs) * joinedCount(violated);
      const pairWeights = violated.map(
        (sign, pair) => settings.constraintWeight * (sign + (pair < pairs.mustCount ? 0 : viaCeiling)),
      );
      const { values, vectors } = settings.full
        ? symmetricEigen(scatter(X, assignment, pairWeights))
        : { values: scatterDiagonal(CsrMatrix.from(X), assignment, pairWeights), vectors: undefined };
      return {
        weights: values.map((load) => bestWeight(load, X.rows + settings.priorWeight, settings)),
        axes: vectors,
      };
    },
  };
}

function scatter(X: AnyMatrix, { labels, centroids, pairs }: Assignment, pairWeights: Float64Array): DenseMatrix {
  const counted = indicesWhere(pairWeights, (weight) => weight !== 0);
  requireMemory(
    8 * X.columns * (4 * X.columns + 3 * X.rows + 2 * counted.length),
    `A full metric on ${X.columns} columns`,
    'Set metricLearning to "diagonal".',
  );
  const rows = X.toDense();
  const differences = (left: DenseMatrix, right: DenseMatrix): DenseMatrix =>
    new DenseMatrix(left.rows, left.columns, addScaled(left.data.slice(), right.data, -1));
  const total = columnProducts(differences(rows, centroids.selectRows(labels)));
  const gaps = differences(rows.selectRows(pick(pairs.first, counted)), rows.selectRows(pick(pairs.second, counted)));
  addScaled(total.data, columnProducts(gaps, pick(pairWeights, counted)).data, 1);
  return total;
}

function scatterDiagonal(
  rows: CsrMatrix,
  { labels, centroids, pairs }: Assignment,
  pairWeights: Float64Array,
): Float64Array {
  const totals = new Float64Array(rows.columns);
  // For each cluster and column, how many of its rows store nothing there.
  const zeros = new DenseMatrix(centroids.rows, rows.columns);
  const sizes = new Int32Array(centroids.rows);
  for (const [row, cluster] of labels.entries()) {
    sizes[cluster]++;
    for (let at = rows.rowStarts[row]; at < rows.rowStarts[row + 1]; at++) {
      const column = rows.columnIndices[at];
      totals[column] += squaredGap(rows.values[at], centroids.get(cluster, column));
      zeros.data[cluster * rows.columns + column]--;
    }
  }
  for (const [cluster, size] of sizes.entries())
    addScaled(
      totals,
      centroids.row(cluster).map((mean, j) => (size + zeros.get(cluster, j)) * mean * mean),
      1,
    );
  addByColumn(totals, rows, pairs, pairWeights, squaredGap);
  return totals;
}
