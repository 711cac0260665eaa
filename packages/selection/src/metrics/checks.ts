import { TwinfoldError } from '@twinfold/core';

export function requirePaired(truth: ArrayLike<unknown>, predicted: ArrayLike<unknown>): void {
  if (truth.length === predicted.length && truth.length > 0) return;
  throw new TwinfoldError(
    'invalid-input',
    `A metric needs one prediction for each of at least one row, not ${predicted.length} for ${truth.length}.`,
  );
}
