import { type Shape, stored } from '@twinfold/estimator';
import { kernelDiagonal } from '@twinfold/kernels';
import { type AnyMatrix, DenseMatrix, multiplyTransposed } from '@twinfold/linalg';
import { withScratch } from '@twinfold/linalg/simd';
import * as v from 'valibot';
import { type FeatureMap, featureMapFields, featuresOf, inBands } from '../core/features.ts';
import { HeldRows } from './lloyd.ts';

/** One centre per cluster: in input space; or, on a reduced basis, among the rows whitening·φ; or as weights on a full basis. */
export interface Centers extends FeatureMap {
  centers: DenseMatrix;
  whitening?: DenseMatrix;
  /** On a full basis: the centres' squared lengths in the kernel's own space. */
  squaredNorms?: Float64Array;
}

/** Rows × centres: minus the Euclidean distances. */
export function centerScores(X: AnyMatrix, centers: DenseMatrix): DenseMatrix {
  const scores = new DenseMatrix(X.rows, centers.rows);
  const height = X instanceof DenseMatrix ? Math.max(256, Math.ceil(2 ** 18 / X.columns)) : 2 ** 16;
  for (let top = 0; top < X.rows; top += height) {
    withScratch((scratch) => {
      const band = X.sliceRows(top, top + height);
      const gaps = scratch.float64(band.rows * centers.rows);
      new HeldRows(scratch, band, centers.rows).gaps(centers, gaps);
      for (let at = 0, to = top * centers.rows; at < gaps.length; at++) scores.data[to++] = -Math.sqrt(gaps[at]);
    });
  }
  return scores;
}

/** Minus the distances in the kernel's own space, from d² = k(x, x) − 2·weights·φ(x) + ‖centre‖². */
export function kernelScores(
  features: DenseMatrix,
  diagonal: Float64Array,
  weights: DenseMatrix,
  squaredNorms: Float64Array,
): DenseMatrix {
  const products = multiplyTransposed(features, weights);
  return DenseMatrix.fromFunction(
    features.rows,
    weights.rows,
    (i, k) => -Math.sqrt(Math.max(0, diagonal[i] - 2 * products.get(i, k) + squaredNorms[k])),
  );
}

export const centersShape: Shape<Centers> = {
  schema: v.object({
    ...featureMapFields,
    centers: stored.dense,
    whitening: v.optional(stored.dense),
    squaredNorms: v.optional(stored.float64),
  }),
  scores(state, query) {
    const { kernel, basis, centers, whitening, squaredNorms } = state;
    if (!basis) return centerScores(query, centers);
    return inBands(query, basis.rows, new DenseMatrix(query.rows, centers.rows), (band) => {
      const features = featuresOf(state, band);
      if (squaredNorms) return kernelScores(features, kernelDiagonal(kernel, band), centers, squaredNorms);
      return centerScores(whitening ? multiplyTransposed(features, whitening) : features, centers);
    });
  },
};
