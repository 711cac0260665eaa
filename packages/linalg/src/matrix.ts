import { describeValue, TwinfoldError } from '@twinfold/core';
import type { AbstractMatrix } from 'ml-matrix';
import { CsrMatrix } from './csr-matrix.ts';
import { DenseMatrix } from './dense-matrix.ts';

export type AnyMatrix = DenseMatrix | CsrMatrix;

/** What users may pass: rows of numbers or typed arrays, an ml-matrix `Matrix`, or a matrix of this package. */
export type MatrixInput = readonly ArrayLike<number>[] | AbstractMatrix | AnyMatrix;

/** Checks that the input is a rectangle of finite numbers. A matrix of this package is returned as it is, not copied. */
export function asMatrix(input: MatrixInput, name = 'X'): AnyMatrix {
  if (input instanceof DenseMatrix || input instanceof CsrMatrix) return requireFinite(input, name);
  if (Array.isArray(input)) return fromRows(input, name);
  // By shape rather than by class: the caller's ml-matrix may be another copy than ours.
  const other = input as AbstractMatrix | undefined;
  if (typeof other?.get === 'function' && typeof other.columns === 'number') {
    return requireFinite(
      DenseMatrix.fromFunction(other.rows, other.columns, (i, j) => other.get(i, j)),
      name,
    );
  }
  throw new TwinfoldError(
    'invalid-input',
    `${name} must be a list of rows of numbers, or a matrix, not ${describeValue(input)}.`,
  );
}

function fromRows(rows: readonly ArrayLike<number>[], name: string): DenseMatrix {
  const lengthOf = (i: number): number => {
    if (Array.isArray(rows[i]) || ArrayBuffer.isView(rows[i])) return rows[i].length;
    throw new TwinfoldError(
      'invalid-input',
      `Row ${i} of ${name} is ${describeValue(rows[i])}, not a list of numbers. Write a single row as [[1, 2]].`,
    );
  };
  const columns = rows.length > 0 ? lengthOf(0) : 0;
  const matrix = new DenseMatrix(rows.length, columns);
  for (let i = 0, at = 0; i < rows.length; i++) {
    if (lengthOf(i) !== columns) {
      throw new TwinfoldError(
        'invalid-input',
        `Row ${i} of ${name} has ${rows[i].length} columns, but row 0 has ${columns}. All rows need the same length.`,
      );
    }
    const row = rows[i];
    for (let j = 0; j < columns; j++) {
      if (!Number.isFinite(row[j])) throw notFinite(row[j], i, j, name);
      matrix.data[at++] = row[j];
    }
  }
  return matrix;
}

function requireFinite(matrix: AnyMatrix, name: string): AnyMatrix {
  const values = storedValues(matrix);
  for (let at = 0; at < values.length; at++) {
    if (Number.isFinite(values[at])) continue;
    if (matrix instanceof CsrMatrix)
      throw notFinite(values[at], matrix.rowIndices()[at], matrix.columnIndices[at], name);
    throw notFinite(values[at], Math.floor(at / matrix.columns), at % matrix.columns, name);
  }
  return matrix;
}

function notFinite(value: unknown, row: number, column: number, name: string): TwinfoldError {
  return new TwinfoldError(
    'invalid-input',
    `${name} has ${describeValue(value)} at row ${row}, column ${column}. Every entry must be a finite number: fill gaps and encode text first.`,
  );
}

/** All entries of a dense matrix, or the listed ones of a sparse one. */
export function storedValues(matrix: AnyMatrix): Float64Array {
  return matrix instanceof CsrMatrix ? matrix.values : matrix.data;
}

/** The matrices one below the other; sparse if any is. */
export function stackRows(parts: readonly DenseMatrix[]): DenseMatrix;
export function stackRows(parts: readonly AnyMatrix[]): AnyMatrix;
export function stackRows(parts: readonly AnyMatrix[]): AnyMatrix {
  const rows = parts.reduce((count, part) => count + part.rows, 0);
  const { columns } = parts[0];
  if (parts.every((part) => part instanceof DenseMatrix)) {
    return new DenseMatrix(rows, columns, concatenate(Float64Array, parts.map(storedValues)));
  }
  const sparse = parts.map((part) => CsrMatrix.from(part));
  const rowStarts = new Int32Array(rows + 1);
  let row = 0;
  for (const part of sparse) {
    const first = rowStarts[row];
    for (let i = 1; i <= part.rows; i++) rowStarts[++row] = first + part.rowStarts[i];
  }
  const indices = concatenate(
    Int32Array,
    sparse.map((part) => part.columnIndices),
  );
  return new CsrMatrix(rows, columns, rowStarts, indices, concatenate(Float64Array, sparse.map(storedValues)));
}

export function concatenate<List extends Float64Array | Int32Array>(
  Kind: new (length: number) => List,
  parts: readonly ArrayLike<number>[],
): List {
  const joined = new Kind(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
