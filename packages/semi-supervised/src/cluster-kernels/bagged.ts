import { indicesWhere, type Steps, sum } from '@twinfold/core';
import { type FitContext, kernelSchema, stored } from '@twinfold/estimator';
import { type Kernel, kernelMatrix } from '@twinfold/kernels';
import { type AnyMatrix, type DenseMatrix, multiplyTransposed } from '@twinfold/linalg';
import * as v from 'valibot';
import { inBands } from '../core/rows.ts';
import { agreement, type BagSettings, bagClusters, cellsOf } from './bagging.ts';
import type { Reshaped } from './variant.ts';

export const baggedSchema = v.object({
  variant: v.literal('bagged'),
  kernel: kernelSchema,
  centers: v.pipe(v.array(stored.dense), v.nonEmpty()),
  /** The weight of the clusters in a sum; absent for a product. */
  mix: v.optional(v.number()),
  support: stored.matrix,
  weights: stored.dense,
});
type Bagged = v.InferOutput<typeof baggedSchema>;

function kernelOn({ kernel, centers, mix, support }: Omit<Bagged, 'weights'>): (rows: AnyMatrix) => DenseMatrix {
  const cells = cellsOf(centers, support);
  return (rows) => {
    const K = kernelMatrix(kernel, rows, support);
    const B = agreement(cellsOf(centers, rows), cells, centers.length).data;
    for (let at = 0; at < B.length; at++)
      K.data[at] = mix === undefined ? K.data[at] * B[at] : (1 - mix) * K.data[at] + mix * B[at];
    return K;
  };
}

export function baggedValues(state: Bagged, query: AnyMatrix): Steps<DenseMatrix> {
  const against = kernelOn(state);
  const width = state.support.rows + sum(state.centers.map(({ rows }) => rows));
  return inBands(query, width, (band) => multiplyTransposed(against(band), state.weights));
}

/** The base kernel times, or mixed with, the share of k-means runs that put two rows together. */
export async function baggedKernel(
  X: AnyMatrix,
  labelled: Int32Array,
  kernel: Kernel,
  options: BagSettings & { combine: 'product' | 'sum'; mix: number },
  { monitor, cache, report }: FitContext,
): Promise<Reshaped<Bagged>> {
  const { clusters, runs, maxIterations, seed, init } = options;
  const key = `bag ${JSON.stringify([clusters, runs, maxIterations, seed, init])}`;
  const { centers } = report.record(
    await cache.remember(key, () => bagClusters(X, options, monitor.part(0, 0.7))),
    'k-means',
  );
  const mix = options.combine === 'sum' ? options.mix : undefined;
  const whole = { variant: 'bagged', kernel, centers, mix, support: X.selectRows(labelled) } as const;
  return {
    gram: await monitor.part(0.7, 0.75).finish(inBands(whole.support, labelled.length, kernelOn(whole))),
    async expand(weights) {
      const used = indicesWhere(weights.transpose().squaredRowNorms(), (size) => size > 0);
      const state = { ...whole, support: whole.support.selectRows(used), weights: weights.selectColumns(used) };
      return { state, values: await monitor.part(0.8, 1).finish(baggedValues(state, X)) };
    },
  };
}
