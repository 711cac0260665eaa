import { requireMemory, type Steps } from '@twinfold/core';
import { type FitContext, stored } from '@twinfold/estimator';
import { type Kernel, kernelMatrix } from '@twinfold/kernels';
import {
  type AnyMatrix,
  type DenseMatrix,
  type Eigenpairs,
  exp,
  filled,
  iterativeEigen,
  multiply,
  multiplyTransposed,
  rowProducts,
  squaredDistances,
  symmetricEigen,
} from '@twinfold/linalg';
import * as v from 'valibot';
import { copyOf, inBands, inverseRoot } from '../core/rows.ts';
import type { Reshaped } from './variant.ts';

export const spectralSchema = v.object({
  variant: v.literal('spectral'),
  gamma: v.number(),
  rows: stored.matrix,
  /** Components × rows: takes a row's kernel values to its features, up to their length. */
  projection: stored.dense,
  /** Functions × components. */
  weights: stored.dense,
});
type Spectral = v.InferOutput<typeof spectralSchema>;

function unitFeatures({ gamma, rows, projection }: Omit<Spectral, 'weights'>, query: AnyMatrix): Steps<DenseMatrix> {
  return inBands(query, rows.rows, (band) => {
    const K = squaredDistances(band, rows);
    for (let i = 0; i < K.rows; i++) {
      // The length is divided out anyway, and this keeps a remote row from underflowing.
      const squares = K.row(i);
      const least = squares.reduce((low, square) => Math.min(low, square));
      for (let j = 0; j < squares.length; j++) squares[j] -= least;
    }
    exp(K.data, -gamma, K.data);
    const features = multiplyTransposed(K, projection);
    return features.scaleRows(features.squaredRowNorms().map(inverseRoot));
  });
}

export function* spectralValues(state: Spectral, query: AnyMatrix): Steps<DenseMatrix> {
  return multiplyTransposed(yield* unitFeatures(state, query), state.weights);
}

/** The top eigenpairs of D^(−½) K D^(−½), the vectors divided by √degree. */
async function walkSpectrum(
  X: AnyMatrix,
  kernel: Kernel,
  count: number,
  { monitor, report }: FitContext,
): Promise<Eigenpairs> {
  requireMemory(
    32 * X.rows ** 2,
    `The spectral kernel of ${X.rows} rows`,
    'Set variant to "bagged" or "neighborhood".',
  );
  const M = await monitor.run(kernelMatrix, kernel, X, X);
  const scales = M.multiplyVector(filled(X.rows, 1)).map(inverseRoot);
  for (let i = 0, at = 0; i < X.rows; i++) for (let j = 0; j < X.rows; j++) M.data[at++] *= scales[i] * scales[j];
  const { values, vectors } =
    X.rows < Math.max(800, 20 * count)
      ? await monitor.run(symmetricEigen, M, { count })
      : report.record(await monitor.run(iterativeEigen, M, { count }), 'The eigensolver', 'components');
  const kept = values.filter((value) => value > 1e-10);
  return { values: kept, vectors: vectors.sliceRows(0, kept.length).transpose().scaleRows(scales).transpose() };
}

/** The inner product of two rows' directions among the top eigenvectors of a random walk. */
export async function spectralKernel(
  X: AnyMatrix,
  labelled: Int32Array,
  kernel: Kernel,
  { components, steps }: { components: number; steps: number },
  context: FitContext,
): Promise<Reshaped<Spectral>> {
  const { monitor, cache } = context;
  const { values, vectors } = await cache.remember(`walk spectrum ${kernel.gamma} ${components}`, () =>
    walkSpectrum(X, kernel, Math.min(components, X.rows), { ...context, monitor: monitor.part(0, 0.7) }),
  );
  const projection = vectors.scaleRows(values.map((value) => value ** (steps / 2 - 1)));
  const map = { variant: 'spectral', gamma: kernel.gamma, rows: copyOf(X), projection } as const;
  const features = await monitor.part(0.7, 0.9).finish(unitFeatures(map, X));
  const own = features.selectRows(labelled);
  return {
    gram: await monitor.run(rowProducts, own),
    async expand(weights) {
      const state = { ...map, weights: await monitor.run(multiply, weights, own) };
      return { state, values: await monitor.run(multiplyTransposed, features, state.weights) };
    },
  };
}
