import type { FitCache } from '@twinfold/core';
import { type AnyMatrix, CsrMatrix, DenseMatrix } from '@twinfold/linalg';
import type { Scratch } from '@twinfold/linalg/simd';
import { prepareKernel } from './gram.ts';
import { type Kernel, kernelDiagonal, kernelKey } from './kernel.ts';

/** A symmetric matrix that hands out its rows on demand, and so need never be held whole. */
export interface RowSource {
  readonly diagonal: Float64Array;
  /** How many rows are worth asking for together. Default 1. */
  readonly batch?: number;
  /** Called once per solve. The function returned writes the given rows, one after another, into `out`. */
  open(scratch: Scratch): (rows: readonly number[], out: Float64Array) => void;
}

/** The Gram matrix K(X, X). */
export function kernelRowSource(kernel: Kernel, X: AnyMatrix): RowSource {
  return {
    diagonal: kernelDiagonal(kernel, X),
    // A batch reads X once for all its rows, which matters the more, the wider X is.
    batch: X instanceof CsrMatrix ? 1 : Math.min(32, 4 * Math.ceil(X.columns / 16)),
    open(scratch) {
      const compare = prepareKernel(scratch, kernel, X);
      return (rows, out) => compare(X.selectRows(rows), out);
    },
  };
}

/** The most entries of a Gram matrix that a search keeps. */
const MOST_SHARED_ENTRIES = 2 ** 25;

/** As `kernelRowSource`, but a row that any fit of a search has computed serves all the others. */
export function sharedRowSource(
  kernel: Kernel,
  X: AnyMatrix,
  { cache, searching }: { cache: FitCache; searching: boolean },
): RowSource {
  const source = kernelRowSource(kernel, X);
  const size = X.rows;
  if (!searching || size * size > MOST_SHARED_ENTRIES) return source;
  const key = `gram rows/${kernelKey(kernel)}`;
  // The one entry of the cache that is filled in afterwards. Rows never written cost no memory.
  const { gram, known } =
    cache.get<{ gram: DenseMatrix; known: Uint8Array }>(key) ??
    cache.set(key, { gram: new DenseMatrix(size, size), known: new Uint8Array(size) });
  return {
    ...source,
    open(scratch) {
      let compute: ReturnType<RowSource['open']> | undefined;
      return (rows, out) => {
        const missing = rows.filter((row) => !known[row]);
        if (missing.length > 0) {
          compute ??= source.open(scratch);
          compute(missing, out);
        }
        for (const [k, row] of missing.entries()) {
          gram.data.set(out.subarray(k * size, (k + 1) * size), row * size);
          known[row] = 1;
        }
        if (missing.length < rows.length) for (const [k, row] of rows.entries()) out.set(gram.row(row), k * size);
      };
    },
  };
}

export function denseRowSource(matrix: DenseMatrix): RowSource {
  return {
    diagonal: matrix.diagonal(),
    open: () => (rows, out) => {
      for (const [k, row] of rows.entries()) out.set(matrix.row(row), k * matrix.columns);
    },
  };
}
