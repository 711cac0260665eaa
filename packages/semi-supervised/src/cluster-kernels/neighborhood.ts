import { mean, range, type Steps } from '@twinfold/core';
import { type FitContext, kernelSchema, stored } from '@twinfold/estimator';
import { queryNeighbors } from '@twinfold/graphs';
import { cachedNeighbors } from '@twinfold/graphs/internal';
import { type Kernel, kernelDiagonal, kernelMatrix, kernelProduct } from '@twinfold/kernels';
import { type AnyMatrix, addScaled, CsrMatrix, DenseMatrix, filled, multiply, stackRows } from '@twinfold/linalg';
import * as v from 'valibot';
import { copyOf, inverseRoot } from '../core/rows.ts';
import type { Reshaped } from './variant.ts';

/** A function is the mean of a plain expansion g over a row's neighbourhood, divided by that neighbourhood's norm. */
export const neighborhoodSchema = v.object({
  variant: v.literal('neighborhood'),
  kernel: kernelSchema,
  neighbors: stored.count,
  unitDiagonal: v.boolean(),
  rows: stored.matrix,
  /** The rows of g's expansion, and its weights. */
  support: stored.int32,
  weights: stored.dense,
  /** g on every row. */
  values: stored.dense,
});
type Neighborhood = v.InferOutput<typeof neighborhoodSchema>;
type Averaging = Pick<Neighborhood, 'kernel' | 'neighbors' | 'unitDiagonal' | 'rows'>;

const scalesOf = ({ kernel, unitDiagonal }: Averaging, rows: AnyMatrix): Float64Array =>
  unitDiagonal ? kernelDiagonal(kernel, rows).map(inverseRoot) : filled(rows.rows, 1);

/** What the sum over a neighbourhood is multiplied by: that makes it a mean, and with `unitDiagonal` of length 1. */
function factorOf(averaging: Averaging, own: AnyMatrix, others: Int32Array): number {
  const size = others.length + 1;
  if (!averaging.unitDiagonal) return 1 / size;
  const members = stackRows([own, averaging.rows.selectRows(others)]);
  const scales = scalesOf(averaging, members);
  const sums = kernelMatrix(averaging.kernel, members, members).multiplyVector(scales);
  return inverseRoot(mean(sums.map((total, i) => total * scales[i])) * size);
}

/** `own` holds g on the queries and becomes the result; `lists` has `neighbors` training rows for each query. */
function* average(state: Neighborhood, query: AnyMatrix, own: DenseMatrix, lists: Int32Array): Steps<DenseMatrix> {
  for (let i = 0; i < query.rows; i++) {
    const others = lists.subarray(i * state.neighbors, (i + 1) * state.neighbors);
    const total = own.row(i);
    for (const j of others) addScaled(total, state.values.row(j), 1);
    const factor = factorOf(state, query.sliceRows(i, i + 1), others);
    for (let k = 0; k < total.length; k++) total[k] *= factor;
    if (i % 256 === 0) yield i / query.rows;
  }
  return own;
}

function* plainValues(state: Omit<Neighborhood, 'values'>, query: AnyMatrix): Steps<DenseMatrix> {
  const values = yield* kernelProduct.steps(state.kernel, query, state.rows.selectRows(state.support), state.weights);
  return values.scaleRows(scalesOf(state, query));
}

export function* neighborhoodValues(state: Neighborhood, query: AnyMatrix): Steps<DenseMatrix> {
  const { neighbors } = state;
  const { k, indices, distances } = yield* queryNeighbors.steps(state.rows, query, neighbors + 1);
  // A query that is a training row has that row's neighbourhood, in which it stands for the row.
  const lists = range(query.rows * neighbors).map((at) => {
    const first = Math.floor(at / neighbors) * k;
    return indices[first + (at % neighbors) + Number(distances[first] === 0)];
  });
  return yield* average(state, query, yield* plainValues(state, query), lists);
}

/** The mean of the base kernel over two rows' neighbourhoods. */
export async function neighborhoodKernel(
  X: AnyMatrix,
  labelled: Int32Array,
  kernel: Kernel,
  options: { neighbors: number; unitDiagonal: boolean },
  { monitor, cache }: FitContext,
): Promise<Reshaped<Neighborhood>> {
  const neighbors = Math.min(options.neighbors, X.rows - 1);
  const averaging = { kernel, neighbors, unitDiagonal: options.unitDiagonal, rows: copyOf(X) };
  const searching = { monitor: monitor.part(0, 0.6), cache };
  const lists = neighbors > 0 ? (await cachedNeighbors(X, neighbors, searching)).indices : new Int32Array(0);
  const othersOf = (row: number): Int32Array => lists.subarray(row * neighbors, (row + 1) * neighbors);
  const members = Array.from(labelled).flatMap((row) => [row, ...othersOf(row)]);
  const support = Int32Array.from(new Set(members));
  const placeOf = new Map(Array.from(support, (row, place) => [row, place]));
  const scales = scalesOf(averaging, X);
  const factors = Float64Array.from(labelled, (row) => factorOf(averaging, X.sliceRows(row, row + 1), othersOf(row)));
  const owners = members.map((_, at) => Math.floor(at / (neighbors + 1)));
  // K̃ = A·K·Aᵀ on the labelled rows.
  const A = CsrMatrix.fromEntries(
    labelled.length,
    support.length,
    owners,
    members.map((row) => placeOf.get(row) ?? 0),
    members.map((row, at) => factors[owners[at]] * scales[row]),
  );
  const rows = X.selectRows(support);
  return {
    gram: await monitor.run(multiply, A, await monitor.part(0.6, 0.7).run(kernelProduct, kernel, rows, rows, A)),
    async expand(weights) {
      const folded = DenseMatrix.fromRows(Array.from(range(weights.rows), (k) => A.combineRows(weights.row(k))));
      const plain = { variant: 'neighborhood', ...averaging, support, weights: folded } as const;
      const state = { ...plain, values: await monitor.part(0.7, 0.8).finish(plainValues(plain, X)) };
      return { state, values: await monitor.part(0.8, 1).finish(average(state, X, state.values.clone(), lists)) };
    },
  };
}
