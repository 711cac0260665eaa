import { indicesWhere, pick } from '@twinfold/core';
import { type Kernel, kernelProduct } from '@twinfold/kernels';
import { type AnyMatrix, CsrMatrix, concatenate, DenseMatrix, multiplyTransposed } from '@twinfold/linalg';
import * as v from 'valibot';
import { stored } from '../model-file/codec.ts';

/** f(x) = Σ weightsᵢ·K(x, X[rowsᵢ]) + offset on training rows X; or, without `rows`, weights·x + offset. */
export interface KernelFunction {
  readonly rows?: Int32Array;
  readonly weights: Float64Array;
  readonly offset: number;
}

/** Several functions on one set of support rows, so that a query's kernel values serve them all. */
export interface Expansion {
  kernel: Kernel;
  /** Absent if the kernel is linear: the weights are then on the columns. */
  support?: AnyMatrix;
  /** One function per row. */
  weights: AnyMatrix;
  offsets: Float64Array;
}

export const kernelSchema: v.GenericSchema<unknown, Kernel> = v.object({
  name: v.picklist(['linear', 'rbf', 'polynomial']),
  gamma: v.number(),
  degree: stored.count,
  coef0: v.number(),
});

export const expansionSchema: v.GenericSchema<unknown, Expansion> = v.pipe(
  v.object({
    kernel: kernelSchema,
    support: v.optional(stored.matrix),
    weights: stored.matrix,
    offsets: stored.float64,
  }),
  v.check(
    ({ support, weights, offsets }) =>
      weights.rows === offsets.length && (support?.rows ?? weights.columns) === weights.columns,
  ),
);

/** Above this share of non-zero weights, GEMM beats the sparse product. */
const DENSE_SHARE = 0.2;

/** Keeps a copy of only those rows of X that some function uses, and collapses linear functions to their normals. */
export function joinFunctions(kernel: Kernel, X: AnyMatrix, functions: readonly KernelFunction[]): Expansion {
  const offsets = Float64Array.from(functions, ({ offset }) => offset);
  const terms = functions.map(({ rows, weights }) => {
    const used = indicesWhere(weights, (weight) => weight !== 0);
    return { rows: rows && pick(rows, used), weights: rows ? pick(weights, used) : weights };
  });
  if (kernel.name === 'linear') {
    const normals = terms.map(({ rows, weights }) => (rows ? X.selectRows(rows).combineRows(weights) : weights));
    return { kernel, weights: DenseMatrix.fromRows(normals), offsets };
  }
  const rows = concatenate(
    Int32Array,
    terms.map((term) => term.rows ?? []),
  );
  const position = new Int32Array(X.rows).fill(-1);
  for (const row of rows) position[row] = 0;
  const support = indicesWhere(position, (mark) => mark === 0);
  for (const [k, row] of support.entries()) position[row] = k;
  const owners = concatenate(
    Int32Array,
    terms.map(({ weights }, k) => new Int32Array(weights.length).fill(k)),
  );
  const weights = CsrMatrix.fromEntries(
    terms.length,
    support.length,
    owners,
    pick(position, rows),
    concatenate(
      Float64Array,
      terms.map((term) => term.weights),
    ),
  );
  const dense = weights.values.length > DENSE_SHARE * weights.rows * weights.columns;
  return { kernel, support: X.selectRows(support), weights: dense ? weights.toDense() : weights, offsets };
}

/** Rows × functions. */
export function evaluateExpansion({ kernel, support, weights, offsets }: Expansion, query: AnyMatrix): DenseMatrix {
  const values = support ? kernelProduct(kernel, query, support, weights) : multiplyTransposed(query, weights);
  for (let i = 0, at = 0; i < values.rows; i++)
    for (let k = 0; k < offsets.length; k++) values.data[at++] += offsets[k];
  return values;
}
