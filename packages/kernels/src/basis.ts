import { Random, type Steps, TwinfoldError } from '@twinfold/core';
import { interruptible } from '@twinfold/core/internal';
import type { AnyMatrix } from '@twinfold/linalg';
import { kernelMatrix } from './gram.ts';
import type { Kernel } from './kernel.ts';

/** The rows C of a model K(x, Cᵀ)u + b: all training rows, a seeded sample of this many, or these. */
export type Basis = 'full' | number | readonly number[];

/** The indices of a reduced basis; undefined for `full`. */
export function chooseBasis(basis: Basis, rows: number, seed: number): Int32Array | undefined {
  if (basis === 'full') return undefined;
  if (typeof basis === 'number') return new Random(seed).sample(rows, basis);
  const outside = basis.find((row) => row >= rows);
  if (outside !== undefined) {
    throw new TwinfoldError('invalid-option', `basis lists row ${outside}, but the training rows are 0 … ${rows - 1}.`);
  }
  return Int32Array.from(basis);
}

/** The design rows [K(x, Cᵀ), 1], or [x, 1] for the linear kernel, which ignores the basis. */
export const designRows = interruptible(function* (kernel: Kernel, X: AnyMatrix, basis: AnyMatrix): Steps<AnyMatrix> {
  return kernel.name === 'linear' ? X.appendColumn(1) : yield* kernelMatrix.steps(kernel, X, basis, 1);
});
