import { TwinfoldError } from '@twinfold/core';
import { type AnyMatrix, CsrMatrix } from '@twinfold/linalg';
import { storedValues } from '@twinfold/linalg/internal';

/** `user` names what needs counts, for the message. */
export function requireCounts(X: AnyMatrix, user: string): AnyMatrix {
  if (storedValues(X).every((value) => value >= 0)) return X;
  const sparse = CsrMatrix.from(X);
  const at = sparse.values.findIndex((value) => value < 0);
  throw new TwinfoldError(
    'invalid-input',
    `${user} needs counts, but row ${sparse.rowIndices()[at]}, column ${sparse.columnIndices[at]} is negative (${sparse.values[at]}). Leave the columns unscaled.`,
  );
}
