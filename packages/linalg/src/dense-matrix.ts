import { requireMemory, TwinfoldError } from '@twinfold/core';
import { Matrix } from 'ml-matrix';
import { requireSize } from './checks.ts';

/** A row-major float64 matrix on an ordinary typed array. */
export class DenseMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;

  constructor(rows: number, columns: number, data: Float64Array = zeros(rows, columns)) {
    requireSize(`The data of a ${rows} × ${columns} matrix`, data.length, rows * columns);
    this.rows = rows;
    this.columns = columns;
    this.data = data;
  }

  static fromRows(rows: readonly ArrayLike<number>[], columns = rows[0]?.length ?? 0): DenseMatrix {
    const matrix = new DenseMatrix(rows.length, columns);
    rows.forEach((row, i) => {
      requireSize(`Row ${i}`, row.length, columns);
      matrix.data.set(row, i * columns);
    });
    return matrix;
  }

  static fromFunction(rows: number, columns: number, entry: (row: number, column: number) => number): DenseMatrix {
    const matrix = new DenseMatrix(rows, columns);
    for (let i = 0, at = 0; i < rows; i++) for (let j = 0; j < columns; j++) matrix.data[at++] = entry(i, j);
    return matrix;
  }

  get(row: number, column: number): number {
    return this.data[row * this.columns + column];
  }

  set(row: number, column: number, value: number): void {
    this.data[row * this.columns + column] = value;
  }

  /** A view, not a copy. */
  row(row: number): Float64Array {
    return this.data.subarray(row * this.columns, (row + 1) * this.columns);
  }

  column(column: number): Float64Array {
    return this.selectColumns([column]).data;
  }

  /** Rows `from` … `to` − 1: a view, not a copy. */
  sliceRows(from: number, to: number): DenseMatrix {
    const end = Math.min(to, this.rows);
    return new DenseMatrix(end - from, this.columns, this.data.subarray(from * this.columns, end * this.columns));
  }

  selectRows(indices: ArrayLike<number>): DenseMatrix {
    const { columns, data } = this;
    const selected = new DenseMatrix(indices.length, columns);
    const out = selected.data;
    for (let i = 0; i < indices.length; i++) {
      if (columns > 48) out.set(this.row(indices[i]), i * columns);
      else for (let j = 0, from = indices[i] * columns; j < columns; j++) out[i * columns + j] = data[from + j];
    }
    return selected;
  }

  selectColumns(indices: ArrayLike<number>): DenseMatrix {
    const { rows, columns, data } = this;
    const selected = new DenseMatrix(rows, indices.length);
    for (let i = 0, at = 0; i < rows; i++) {
      for (let j = 0; j < indices.length; j++) selected.data[at++] = data[i * columns + indices[j]];
    }
    return selected;
  }

  /** A copy, of the `chosen` rows or of all, with one more column, all of it `value`. */
  appendColumn(value: number, chosen?: ArrayLike<number>): DenseMatrix {
    const { columns, data } = this;
    const wider = new DenseMatrix(chosen?.length ?? this.rows, columns + 1);
    const out = wider.data;
    for (let i = 0, to = 0; i < wider.rows; i++) {
      for (let j = 0, from = (chosen ? chosen[i] : i) * columns; j < columns; j++) out[to++] = data[from++];
      out[to++] = value;
    }
    return wider;
  }

  /** A copy with row i times factors[i]. */
  scaleRows(factors: ArrayLike<number>): DenseMatrix {
    const scaled = this.clone();
    for (let i = 0, at = 0; i < this.rows; i++) for (let j = 0; j < this.columns; j++) scaled.data[at++] *= factors[i];
    return scaled;
  }

  transpose(): DenseMatrix {
    const { rows, columns, data } = this;
    const out = zeros(columns, rows);
    for (let top = 0; top < rows; top += 16) {
      const bottom = Math.min(rows, top + 16);
      for (let j = 0; j < columns; j++) for (let i = top; i < bottom; i++) out[j * rows + i] = data[i * columns + j];
    }
    return new DenseMatrix(columns, rows, out);
  }

  /** A·x */
  multiplyVector(x: Float64Array): Float64Array {
    const { rows, columns, data } = this;
    requireSize('The vector', x.length, columns);
    const out = new Float64Array(rows);
    // Four rows at a time, so that no sum waits for its last addition. Past the end, the last row repeats.
    for (let i = 0; i < rows; i += 4) {
      const a = i * columns;
      const b = Math.min(i + 1, rows - 1) * columns;
      const c = Math.min(i + 2, rows - 1) * columns;
      const d = Math.min(i + 3, rows - 1) * columns;
      let [first, second, third, fourth] = [0, 0, 0, 0];
      for (let j = 0; j < columns; j++) {
        first += data[a + j] * x[j];
        second += data[b + j] * x[j];
        third += data[c + j] * x[j];
        fourth += data[d + j] * x[j];
      }
      out[i] = first;
      if (i + 1 < rows) out[i + 1] = second;
      if (i + 2 < rows) out[i + 2] = third;
      if (i + 3 < rows) out[i + 3] = fourth;
    }
    return out;
  }

  /** Aᵀ·weights: the weighted sum of the rows. */
  combineRows(weights: Float64Array): Float64Array {
    const { rows, columns, data } = this;
    requireSize('The vector of weights', weights.length, rows);
    const out = new Float64Array(columns);
    for (let i = 0; i < rows; i++) {
      const weight = weights[i];
      if (weight !== 0) for (let j = 0, at = i * columns; j < columns; j++) out[j] += weight * data[at++];
    }
    return out;
  }

  columnMeans(): Float64Array {
    return this.combineRows(new Float64Array(this.rows).fill(1)).map((total) => total / this.rows);
  }

  squaredRowNorms(): Float64Array {
    const { rows, columns, data } = this;
    const out = new Float64Array(rows);
    for (let i = 0, at = 0; i < rows; i++) {
      let total = 0;
      for (let j = 0; j < columns; j++, at++) total += data[at] * data[at];
      out[i] = total;
    }
    return out;
  }

  diagonal(): Float64Array {
    return new Float64Array(Math.min(this.rows, this.columns)).map((_, i) => this.get(i, i));
  }

  clone(): DenseMatrix {
    return new DenseMatrix(this.rows, this.columns, this.data.slice());
  }

  toDense(): DenseMatrix {
    return this;
  }

  to2DArray(): number[][] {
    return Array.from({ length: this.rows }, (_, i) => Array.from(this.row(i)));
  }

  /** A copy as an ml-matrix `Matrix`. */
  toMatrix(): Matrix {
    const matrix = new Matrix(this.rows, this.columns);
    for (let i = 0, at = 0; i < this.rows; i++)
      for (let j = 0; j < this.columns; j++) matrix.set(i, j, this.data[at++]);
    return matrix;
  }
}

function zeros(rows: number, columns: number): Float64Array {
  if (!Number.isInteger(rows) || !Number.isInteger(columns) || rows < 0 || columns < 0) {
    throw new TwinfoldError('invalid-input', `A matrix cannot have ${rows} rows and ${columns} columns.`);
  }
  requireMemory(8 * rows * columns, `A dense ${rows} × ${columns} matrix`, 'Use fewer rows or columns.');
  return new Float64Array(rows * columns);
}
