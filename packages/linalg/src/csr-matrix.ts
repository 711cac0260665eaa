import { TwinfoldError } from '@twinfold/core';
import { requireSize } from './checks.ts';
import { DenseMatrix } from './dense-matrix.ts';

/** A sparse matrix by rows. Row i is the entries `rowStarts[i]` … `rowStarts[i + 1]` − 1, in ascending column order. */
export class CsrMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly rowStarts: Int32Array;
  readonly columnIndices: Int32Array;
  readonly values: Float64Array;

  constructor(rows: number, columns: number, rowStarts: Int32Array, columnIndices: Int32Array, values: Float64Array) {
    requireSize('rowStarts', rowStarts.length, rows + 1);
    requireSize('columnIndices', columnIndices.length, rowStarts[rows] - rowStarts[0]);
    requireSize('values', values.length, rowStarts[rows]);
    for (let i = 0; i < rows; i++) {
      let valid = rowStarts[i] <= rowStarts[i + 1];
      for (let at = rowStarts[i], previous = -1; valid && at < rowStarts[i + 1]; previous = columnIndices[at++]) {
        valid = columnIndices[at] > previous && columnIndices[at] < columns;
      }
      if (!valid) {
        throw new TwinfoldError(
          'invalid-input',
          `Row ${i} of a sparse matrix must list distinct columns below ${columns}, in ascending order.`,
        );
      }
    }
    this.rows = rows;
    this.columns = columns;
    this.rowStarts = rowStarts;
    this.columnIndices = columnIndices;
    this.values = values;
  }

  /** From entries in any order. Repeated positions are summed. */
  static fromEntries(
    rows: number,
    columns: number,
    rowOf: ArrayLike<number>,
    columnOf: ArrayLike<number>,
    values: ArrayLike<number>,
  ): CsrMatrix {
    // Two stable counting sorts: by column, then by row.
    const order = sortByKey(rowOf, rows, sortByKey(columnOf, columns));
    const rowStarts = new Int32Array(rows + 1);
    const indices = new Int32Array(order.length);
    const sums = new Float64Array(order.length);
    let count = 0;
    for (let k = 0; k < order.length; k++) {
      const entry = order[k];
      if (k === 0 || rowOf[entry] !== rowOf[order[k - 1]] || columnOf[entry] !== indices[count - 1]) {
        indices[count++] = columnOf[entry];
        rowStarts[rowOf[entry] + 1]++;
      }
      sums[count - 1] += values[entry];
    }
    for (let i = 0; i < rows; i++) rowStarts[i + 1] += rowStarts[i];
    return new CsrMatrix(rows, columns, rowStarts, indices.slice(0, count), sums.slice(0, count));
  }

  static from(matrix: DenseMatrix | CsrMatrix): CsrMatrix {
    if (matrix instanceof CsrMatrix) return matrix;
    const { rows, columns, data } = matrix;
    const values = data.filter((value) => value !== 0);
    const indices = new Int32Array(values.length);
    const rowStarts = new Int32Array(rows + 1);
    for (let i = 0, count = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) if (data[i * columns + j] !== 0) indices[count++] = j;
      rowStarts[i + 1] = count;
    }
    return new CsrMatrix(rows, columns, rowStarts, indices, values);
  }

  /** The same pattern with other values. */
  withValues(values: Float64Array): CsrMatrix {
    return new CsrMatrix(this.rows, this.columns, this.rowStarts, this.columnIndices, values);
  }

  /** The row of each stored entry. */
  rowIndices(): Int32Array {
    const rowOf = new Int32Array(this.values.length);
    for (let i = 0; i < this.rows; i++) rowOf.fill(i, this.rowStarts[i], this.rowStarts[i + 1]);
    return rowOf;
  }

  sliceRows(from: number, to: number): CsrMatrix {
    const starts = this.rowStarts.subarray(from, Math.min(to, this.rows) + 1);
    const span = [starts[0], starts[starts.length - 1]] as const;
    const shifted = starts.map((start) => start - span[0]);
    return new CsrMatrix(
      starts.length - 1,
      this.columns,
      shifted,
      this.columnIndices.subarray(...span),
      this.values.subarray(...span),
    );
  }

  selectRows(indices: ArrayLike<number>): CsrMatrix {
    const starts = new Int32Array(indices.length + 1);
    for (let i = 0; i < indices.length; i++)
      starts[i + 1] = starts[i] + this.rowStarts[indices[i] + 1] - this.rowStarts[indices[i]];
    const columnIndices = new Int32Array(starts[indices.length]);
    const values = new Float64Array(columnIndices.length);
    for (let i = 0; i < indices.length; i++) {
      for (let to = starts[i], from = this.rowStarts[indices[i]]; to < starts[i + 1]; to++, from++) {
        columnIndices[to] = this.columnIndices[from];
        values[to] = this.values[from];
      }
    }
    return new CsrMatrix(indices.length, this.columns, starts, columnIndices, values);
  }

  selectColumns(indices: ArrayLike<number>): CsrMatrix {
    return this.transpose().selectRows(indices).transpose();
  }

  /** A copy with one more column, all of it `value`. */
  appendColumn(value: number): CsrMatrix {
    const starts = this.rowStarts.map((start, i) => start + i);
    const columnIndices = new Int32Array(starts[this.rows]).fill(this.columns);
    const values = new Float64Array(columnIndices.length).fill(value);
    for (let i = 0; i < this.rows; i++) {
      columnIndices.set(this.columnIndices.subarray(this.rowStarts[i], this.rowStarts[i + 1]), starts[i]);
      values.set(this.values.subarray(this.rowStarts[i], this.rowStarts[i + 1]), starts[i]);
    }
    return new CsrMatrix(this.rows, this.columns + 1, starts, columnIndices, values);
  }

  /** A copy with row i times factors[i]. */
  scaleRows(factors: ArrayLike<number>): CsrMatrix {
    const rowOf = this.rowIndices();
    return this.withValues(this.values.map((value, at) => value * factors[rowOf[at]]));
  }

  transpose(): CsrMatrix {
    const starts = keyStarts(this.columnIndices, this.columns);
    const next = starts.slice();
    const indices = new Int32Array(this.values.length);
    const values = new Float64Array(indices.length);
    for (let i = 0; i < this.rows; i++) {
      for (let at = this.rowStarts[i]; at < this.rowStarts[i + 1]; at++) {
        const to = next[this.columnIndices[at]]++;
        indices[to] = i;
        values[to] = this.values[at];
      }
    }
    return new CsrMatrix(this.columns, this.rows, starts, indices, values);
  }

  /** A·x */
  multiplyVector(x: Float64Array): Float64Array {
    const { rows, rowStarts, columnIndices, values } = this;
    requireSize('The vector', x.length, this.columns);
    const out = new Float64Array(rows);
    for (let i = 0; i < rows; i++) {
      let total = 0;
      for (let at = rowStarts[i], end = rowStarts[i + 1]; at < end; at++) total += values[at] * x[columnIndices[at]];
      out[i] = total;
    }
    return out;
  }

  /** Aᵀ·weights: the weighted sum of the rows. */
  combineRows(weights: Float64Array): Float64Array {
    requireSize('The vector of weights', weights.length, this.rows);
    const out = new Float64Array(this.columns);
    for (let i = 0; i < this.rows; i++) if (weights[i] !== 0) this.#addRow(i, weights[i], out, 0);
    return out;
  }

  /** Overwrites `out` with the row-major product A·B. */
  multiplyInto(other: DenseMatrix | CsrMatrix, out: Float64Array): void {
    const { rows, rowStarts, columnIndices, values } = this;
    const width = other.columns;
    out.fill(0, 0, rows * width);
    for (let i = 0; i < rows; i++) {
      for (let at = rowStarts[i], end = rowStarts[i + 1]; at < end; at++) {
        const factor = values[at];
        if (other instanceof CsrMatrix) other.#addRow(columnIndices[at], factor, out, i * width);
        else
          for (let j = 0, from = columnIndices[at] * width; j < width; j++)
            out[i * width + j] += factor * other.data[from + j];
      }
    }
  }

  columnMeans(): Float64Array {
    return this.combineRows(new Float64Array(this.rows).fill(1)).map((total) => total / this.rows);
  }

  squaredRowNorms(): Float64Array {
    const out = new Float64Array(this.rows);
    for (let i = 0; i < this.rows; i++) {
      for (let at = this.rowStarts[i]; at < this.rowStarts[i + 1]; at++) out[i] += this.values[at] * this.values[at];
    }
    return out;
  }

  toDense(): DenseMatrix {
    const dense = new DenseMatrix(this.rows, this.columns);
    for (let i = 0; i < this.rows; i++) this.#addRow(i, 1, dense.data, i * this.columns);
    return dense;
  }

  #addRow(row: number, factor: number, out: Float64Array, offset: number): void {
    const { columnIndices, values } = this;
    for (let at = this.rowStarts[row], end = this.rowStarts[row + 1]; at < end; at++)
      out[offset + columnIndices[at]] += factor * values[at];
  }
}

function keyStarts(keys: ArrayLike<number>, count: number): Int32Array {
  const starts = new Int32Array(count + 1);
  for (let i = 0; i < keys.length; i++) {
    if (!(keys[i] >= 0 && keys[i] < count)) {
      throw new TwinfoldError(
        'invalid-input',
        `Entry ${i} of a sparse matrix has index ${keys[i]}, outside 0 … ${count - 1}.`,
      );
    }
    starts[keys[i] + 1]++;
  }
  for (let key = 0; key < count; key++) starts[key + 1] += starts[key];
  return starts;
}

function sortByKey(keys: ArrayLike<number>, count: number, order?: Int32Array): Int32Array {
  const next = keyStarts(keys, count);
  const sorted = new Int32Array(keys.length);
  for (let k = 0; k < keys.length; k++) {
    const entry = order ? order[k] : k;
    sorted[next[keys[entry]]++] = entry;
  }
  return sorted;
}
