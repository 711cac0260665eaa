import { range } from '@twinfold/core';
import { CsrMatrix } from './csr-matrix.ts';
import type { AnyMatrix } from './matrix.ts';
import { filled } from './vectors.ts';

/** A matrix, or `times`·I of order `size`, whose top left corner lies at row `top` and column `left`. */
export type PlacedBlock = readonly [top: number, left: number, block: AnyMatrix | { size: number; times: number }];

/** A sparse matrix of these blocks, which must not overlap, and zeros. */
export function blockMatrix(rows: number, columns: number, blocks: readonly PlacedBlock[]): CsrMatrix {
  const parts = blocks
    .map(([top, left, block]) => ({ top, left, part: sparseOf(block) }))
    .sort((a, b) => a.left - b.left);
  const count = parts.reduce((total, { part }) => total + part.values.length, 0);
  const [starts, indices, values] = [new Int32Array(rows + 1), new Int32Array(count), new Float64Array(count)];
  for (let i = 0, next = 0; i < rows; i++) {
    for (const { top, left, part } of parts) {
      if (i < top || i >= top + part.rows) continue;
      for (let at = part.rowStarts[i - top], end = part.rowStarts[i - top + 1]; at < end; at++, next++) {
        indices[next] = left + part.columnIndices[at];
        values[next] = part.values[at];
      }
    }
    starts[i + 1] = next;
  }
  return new CsrMatrix(rows, columns, starts, indices, values);
}

function sparseOf(block: PlacedBlock[2]): CsrMatrix {
  if (!('times' in block)) return CsrMatrix.from(block);
  const { size, times } = block;
  return new CsrMatrix(size, size, range(size + 1), range(size), filled(size, times));
}
