import { CsrMatrix } from '@twinfold/linalg';
import { LIMITS, requireWithin } from '../limits.ts';
import { grown } from './column-builder.ts';

/** Up to this many, sparse features become ordinary columns, which can be named, scaled and written out. */
export const MOST_DENSE_COLUMNS = 1000;

/** Collects the entries of a sparse matrix. */
export class SparseRows {
  width = 0;
  #rows = new Int32Array(16);
  #columns = new Int32Array(16);
  #values = new Float64Array(16);
  #count = 0;

  add(row: number, column: number, value: number): void {
    requireWithin(
      column + 1,
      LIMITS.sparseColumns,
      'sparse columns',
      'Number the features from 1, without large gaps.',
    );
    this.width = Math.max(this.width, column + 1);
    if (value === 0) return;
    const at = this.#count++;
    requireWithin(this.#count, LIMITS.cells / 2, 'sparse entries');
    this.#rows = grown(this.#rows, this.#count);
    this.#columns = grown(this.#columns, this.#count);
    this.#values = grown(this.#values, this.#count);
    [this.#rows[at], this.#columns[at], this.#values[at]] = [row, column, value];
  }

  build(rows: number, width = this.width): CsrMatrix {
    const count = this.#count;
    return CsrMatrix.fromEntries(
      rows,
      width,
      this.#rows.subarray(0, count),
      this.#columns.subarray(0, count),
      this.#values.subarray(0, count),
    );
  }
}

export function staysSparse({ rows, columns }: CsrMatrix, asked?: boolean): boolean {
  return asked ?? (columns > MOST_DENSE_COLUMNS || rows * columns > LIMITS.cells);
}
