import type { FitCache } from '@twinfold/core';
import { type AnyMatrix, CsrMatrix, type DenseMatrix } from '@twinfold/linalg';
import { storedValues } from '@twinfold/linalg/internal';
import { Scratch } from '@twinfold/linalg/simd';
import { prepareKernel } from './gram.ts';
import { type Kernel, kernelDiagonal, kernelKey } from './kernel.ts';
import { RowCache } from './row-cache.ts';

/** A symmetric matrix that hands out its rows on demand, and so need never be held whole. */
export interface RowSource {
  readonly diagonal: Float64Array;
  /** How many rows are worth asking for together. Default 1. */
  readonly batch?: number;
  /** A cache with room for every row, which outlives the solve. */
  readonly held?: RowCache;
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
  const held = cache.hold(
    `gram rows/${kernelKey(kernel)}`,
    8 * (size * size + 2 * storedValues(X).length),
    (onRelease) => {
      const scratch = new Scratch();
      onRelease(() => scratch.release());
      return new RowCache(scratch, source, Infinity);
    },
  );
  if (!held) return source;
  return {
    ...source,
    held,
    open: () => (rows, out) => {
      for (let from = 0; from < rows.length; from += held.batch)
        held.load(rows.slice(from, from + held.batch).filter((row) => !held.has(row)));
      for (const [k, row] of rows.entries()) out.set(held.row(row), k * size);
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
