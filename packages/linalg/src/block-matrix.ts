import { range } from '@twinfold/core';
import { CsrMatrix } from './csr-matrix.ts';
import { type AnyMatrix, concatenate } from './matrix.ts';
import { filled } from './vectors.ts';

/** A matrix, or `times`·I of order `size`, whose top left corner lies at row `top` and column `left`. */
export type PlacedBlock = readonly [top: number, left: number, block: AnyMatrix | { size: number; times: number }];

/** A sparse matrix that is the sum of these blocks. */
export function blockMatrix(rows: number, columns: number, blocks: readonly PlacedBlock[]): CsrMatrix {
  const parts = blocks.map(([top, left, block]) => {
    const part =
      'times' in block
        ? new CsrMatrix(
            block.size,
            block.size,
            range(block.size + 1),
            range(block.size),
            filled(block.size, block.times),
          )
        : CsrMatrix.from(block);
    return {
      rows: part.rowIndices().map((i) => top + i),
      columns: part.columnIndices.map((j) => left + j),
      values: part.values,
    };
  });
  return CsrMatrix.fromEntries(
    rows,
    columns,
    concatenate(
      Int32Array,
      parts.map((part) => part.rows),
    ),
    concatenate(
      Int32Array,
      parts.map((part) => part.columns),
    ),
    concatenate(
      Float64Array,
      parts.map((part) => part.values),
    ),
  );
}
