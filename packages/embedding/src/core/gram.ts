import { argMax, mean, sum } from '@twinfold/core';
import { type FitContext, stored } from '@twinfold/estimator';
import { type AnyMatrix, type DenseMatrix, iterativeEigen, multiplyTransposed, symmetricEigen } from '@twinfold/linalg';
import type { SpectralOptions } from './options.ts';

/** An eigenvalue at most this share of the largest counts as 0. */
export const NEGLIGIBLE = 1e-12;
const MOST_DENSE_ROWS = 300;

/** Coordinates as weights·κ + offsets, for a row's values κ: its columns, or its similarities to the training rows. */
export interface Readout {
  weights: DenseMatrix;
  offsets: Float64Array;
}

export const readoutFields = { weights: stored.dense, offsets: stored.float64 };

export interface Projection {
  readout: Readout;
  embedding: DenseMatrix;
  /** The variance of each column. */
  eigenvalues: Float64Array;
}

export function readOut({ weights, offsets }: Readout, values: AnyMatrix): DenseMatrix {
  const coordinates = multiplyTransposed(values, weights);
  for (let at = 0; at < coordinates.data.length; at++) coordinates.data[at] += offsets[at % offsets.length];
  return coordinates;
}

/** Flips each column so that its entry of largest magnitude is positive, and the readout with it. */
export function orient(embedding: DenseMatrix, readout?: Readout): DenseMatrix {
  for (let a = 0; a < embedding.columns; a++) {
    const column = embedding.column(a);
    if (column[argMax(column.map(Math.abs))] >= 0) continue;
    for (let i = 0; i < embedding.rows; i++) embedding.set(i, a, -column[i]);
    if (!readout) continue;
    readout.weights.row(a).set(readout.weights.row(a).map((weight) => -weight));
    readout.offsets[a] *= -1;
  }
  return embedding;
}

/** Embeds the rows whose inner products are K, by the top eigenpairs of K centred. K is overwritten. */
export async function embedGram(
  K: DenseMatrix,
  options: SpectralOptions,
  { monitor, report }: FitContext,
): Promise<Projection> {
  const { rows, data } = K;
  const { components: count, tolerance, maxIterations, seed } = options;
  const means = K.columnMeans();
  const overall = mean(means);
  for (let i = 0, at = 0; i < rows; i++) for (let j = 0; j < rows; j++) data[at++] -= means[i] + means[j] - overall;
  const { values, vectors } =
    rows <= Math.max(MOST_DENSE_ROWS, 20 * count)
      ? await monitor.run(symmetricEigen, K, { count })
      : report.record(
          await monitor.run(iterativeEigen, K, { count, tolerance, maxIterations, seed }),
          'The eigensolver',
        );
  // Below the second term, an eigenvalue is what rounding left of the centring.
  const floor = Math.max(NEGLIGIBLE * values[0], Number.EPSILON * rows * Math.abs(overall));
  const kept = values.map((value) => (value > floor ? value : 0));
  const weights = vectors.scaleRows(kept.map((value) => (value > 0 ? value ** -0.5 : 0)));
  for (let a = 0; a < count; a++) {
    // Weights that sum to 0 do the centring of a new row.
    const excess = sum(weights.row(a)) / rows;
    weights.row(a).set(weights.row(a).map((weight) => weight - excess));
  }
  const readout = { weights, offsets: weights.multiplyVector(means).map((value) => -value) };
  const embedding = orient(await monitor.run(multiplyTransposed, K, weights), readout);
  return { readout, embedding, eigenvalues: kept.map((value) => value / rows) };
}

/** Turns distances into −distance²/2, in place: inner products, once centred. */
export function toProducts(distances: DenseMatrix): DenseMatrix {
  const { data } = distances;
  for (let at = 0; at < data.length; at++) data[at] = -(data[at] * data[at]) / 2;
  return distances;
}
