import { requireMemory } from '@twinfold/core';
import { type FitContext, kernelSchema, stored } from '@twinfold/estimator';
import { chooseBasis, type Kernel, kernelMatrix } from '@twinfold/kernels';
import { kernelKey } from '@twinfold/kernels/internal';
import type { AnyMatrix, DenseMatrix } from '@twinfold/linalg';
import * as v from 'valibot';
import type { ClusterOptions } from './options.ts';

/** φ(x) = K(x, basis), or x itself if there is no basis. */
export interface FeatureMap {
  kernel: Kernel;
  basis?: AnyMatrix;
}

export const featureMapFields = { kernel: kernelSchema, basis: v.optional(stored.matrix) };

/** The rows of a reduced basis; undefined for a full one. */
export function basisRows(rows: number, { basis, seed }: ClusterOptions): Int32Array | undefined {
  return chooseBasis(basis ?? (rows <= 1000 ? 'full' : 300), rows, seed);
}

export function featuresOf({ kernel, basis }: FeatureMap, query: AnyMatrix): DenseMatrix {
  return basis ? kernelMatrix(kernel, query, basis) : query.toDense();
}

/** φ of the training rows. `key` names the rows and the basis in the cache. */
export async function trainingFeatures(
  { kernel, basis }: FeatureMap,
  X: AnyMatrix,
  { monitor, cache }: FitContext,
  key?: string,
): Promise<DenseMatrix> {
  const width = basis?.rows ?? X.columns;
  requireMemory(
    40 * width * (X.rows + width),
    `Clustering ${X.rows} rows on ${width} features`,
    basis
      ? 'Give basis a smaller row count.'
      : 'Use kmeans, or a kernel with a small basis, or reduce the columns with pca.',
  );
  if (!basis) return X.toDense();
  const compute = (): Promise<DenseMatrix> => monitor.run(kernelMatrix, kernel, X, basis);
  return key ? cache.remember(`cluster features/${kernelKey(kernel)}/${key}`, compute) : compute();
}

/** Scores a query in bands, so that its features are never held whole. */
export function inBands(
  query: AnyMatrix,
  width: number,
  out: DenseMatrix,
  score: (band: AnyMatrix) => DenseMatrix,
): DenseMatrix {
  const height = Math.max(256, Math.ceil(2 ** 20 / width));
  for (let top = 0; top < query.rows; top += height)
    out.data.set(score(query.sliceRows(top, top + height)).data, top * out.columns);
  return out;
}
