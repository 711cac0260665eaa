import { TwinfoldError } from '@twinfold/core';
import { type AnyMatrix, asMatrix, DenseMatrix, type MatrixInput } from '@twinfold/linalg';
import { storedValues } from '@twinfold/linalg/internal';

/** Beyond this, sums of squares overflow. */
const LARGEST_ENTRY = 1e150;

function readRows(input: MatrixInput, name: string): AnyMatrix {
  const matrix = asMatrix(input, name);
  const values = storedValues(matrix);
  for (let at = 0; at < values.length; at++) {
    if (Math.abs(values[at]) > LARGEST_ENTRY) {
      throw new TwinfoldError(
        'invalid-input',
        `${name} has the entry ${values[at]}, whose square overflows. Rescale its column.`,
      );
    }
  }
  return matrix;
}

export function readTrainingRows(input: MatrixInput): AnyMatrix {
  const X = readRows(input, 'X');
  if (X.rows === 0) throw new TwinfoldError('invalid-input', 'X is empty: it has no rows to learn from.');
  if (X.columns === 0) throw new TwinfoldError('invalid-input', 'X is empty: its rows have no columns.');
  return X;
}

export function readQuery(input: MatrixInput, columns: number): AnyMatrix {
  const query = readRows(input, 'The query');
  if (query.rows === 0) return new DenseMatrix(0, columns);
  if (query.columns === columns) return query;
  throw new TwinfoldError(
    'invalid-input',
    `The query has ${query.columns} columns, but the model was fitted on ${columns}. Give the same columns in the same order.`,
  );
}
