import type { CsrMatrix } from '@twinfold/linalg';
import type { Scratch } from '@twinfold/linalg/simd';

/** Copies a sparse matrix to where the routines can read it. */
export function copyCsr(
  scratch: Scratch,
  matrix: CsrMatrix,
): readonly [starts: number, columns: number, values: number] {
  return [
    scratch.copyInt32(matrix.rowStarts).byteOffset,
    scratch.copyInt32(matrix.columnIndices).byteOffset,
    scratch.copy(matrix.values).byteOffset,
  ];
}
