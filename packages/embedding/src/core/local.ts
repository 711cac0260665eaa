import { sum, TwinfoldError } from '@twinfold/core';
import { type Shape, stored } from '@twinfold/estimator';
import { queryNeighbors } from '@twinfold/graphs';
import { type AnyMatrix, DenseMatrix, filled, ridgedCholesky, rowProducts, solveCholesky } from '@twinfold/linalg';
import { subtractFromRows } from '@twinfold/linalg/internal';
import * as v from 'valibot';

/** An embedding that places a new row at a weighted mean of its nearest training rows. */
export interface LocalMap {
  /** Absent if the embedding came from given graphs. */
  rows?: AnyMatrix;
  coordinates: DenseMatrix;
  neighbors: number;
  /** If set, the weights reconstruct the row. */
  ridge?: number;
  /** If set, they are heat weights. With neither, they are equal. */
  sigma?: number;
}

/** The weights, summing to 1, with which these rows of X best reconstruct the point. */
export function reconstructionWeights(
  X: AnyMatrix,
  nearest: Int32Array,
  point: AnyMatrix,
  ridge: number,
): Float64Array {
  const products = rowProducts(subtractFromRows(X.selectRows(nearest).toDense(), point.toDense().data));
  const { factor } = ridgedCholesky(products, ridge * (sum(products.diagonal()) || 1));
  return normalize(solveCholesky(factor, filled(nearest.length, 1)));
}

function heatWeights(distances: Float64Array, sigma = 0): Float64Array {
  return normalize(
    distances.map((distance) =>
      sigma > 0 ? Math.max(1e-8, Math.exp((distances[0] ** 2 - distance ** 2) / (2 * sigma ** 2)) || 0) : 1,
    ),
  );
}

function normalize(weights: Float64Array): Float64Array {
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

export const localShape: Shape<LocalMap> = {
  schema: v.pipe(
    v.object({
      rows: v.optional(stored.matrix),
      coordinates: stored.dense,
      neighbors: stored.count,
      ridge: v.optional(v.number()),
      sigma: v.optional(v.number()),
    }),
    v.check(({ rows, coordinates }) => !rows || rows.rows === coordinates.rows),
  ),
  transform({ rows, coordinates, neighbors, ridge, sigma }, query) {
    if (!rows) throw new TwinfoldError('unsupported', 'An embedding of given graphs cannot place new rows.');
    const { k, indices, distances } = queryNeighbors(rows, query, neighbors);
    const placed = new DenseMatrix(query.rows, coordinates.columns);
    for (let i = 0; i < query.rows; i++) {
      const nearest = indices.subarray(i * k, (i + 1) * k);
      if (distances[i * k] === 0) {
        placed.row(i).set(coordinates.row(nearest[0]));
        continue;
      }
      const weights = ridge
        ? reconstructionWeights(rows, nearest, query.sliceRows(i, i + 1), ridge)
        : heatWeights(distances.subarray(i * k, (i + 1) * k), sigma);
      placed.row(i).set(coordinates.selectRows(nearest).combineRows(weights));
    }
    return placed;
  },
};
