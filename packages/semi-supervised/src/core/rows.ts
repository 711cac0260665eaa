import { range } from '@twinfold/core';
import { type AnyMatrix, type DenseMatrix, stackRows } from '@twinfold/linalg';

/** A model keeps its own rows, since the caller may change theirs. */
export const copyOf = (X: AnyMatrix): AnyMatrix => X.selectRows(range(X.rows));

export function rowsOf(matrix: DenseMatrix): Float64Array[] {
  return Array.from({ length: matrix.rows }, (_, k) => matrix.row(k));
}

/** 1/√value, or 0 where there is no root to divide by. */
export const inverseRoot = (value: number): number => (value > 0 ? 1 / Math.sqrt(value) : 0);

/** `work` on bands of rows, each small enough to be compared with `width` others. It yields between bands. */
export function* inBands(
  rows: AnyMatrix,
  width: number,
  work: (band: AnyMatrix, top: number) => DenseMatrix,
): Generator<number, DenseMatrix> {
  const height = Math.max(16, Math.floor(2 ** 20 / Math.max(1, width)));
  const parts: DenseMatrix[] = [];
  for (let top = 0; top === 0 || top < rows.rows; top += height) {
    parts.push(work(rows.sliceRows(top, top + height), top));
    yield top / Math.max(1, rows.rows);
  }
  return stackRows(parts);
}
