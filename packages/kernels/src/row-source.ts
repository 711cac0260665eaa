import { type AnyMatrix, CsrMatrix, type DenseMatrix } from '@twinfold/linalg';
import type { Scratch } from '@twinfold/linalg/simd';
import { prepareKernel } from './gram.ts';
import { type Kernel, kernelDiagonal } from './kernel.ts';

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

export function denseRowSource(matrix: DenseMatrix): RowSource {
  return {
    diagonal: matrix.diagonal(),
    open: () => (rows, out) => {
      for (const [k, row] of rows.entries()) out.set(matrix.row(row), k * matrix.columns);
    },
  };
}
