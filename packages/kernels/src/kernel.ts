import type { AnyMatrix } from '@twinfold/linalg';
import { storedValues } from '@twinfold/linalg/internal';

export type KernelName = 'linear' | 'rbf' | 'polynomial';

/** x·z, exp(−gamma‖x − z‖²) or (gamma·x·z + coef0)^degree. */
export interface Kernel {
  readonly name: KernelName;
  readonly gamma: number;
  readonly degree: number;
  readonly coef0: number;
}

export interface KernelOptions {
  kernel: KernelName;
  gamma?: number | 'scale';
  degree?: number;
  coef0?: number;
}

export const LINEAR_KERNEL: Kernel = { name: 'linear', gamma: 1, degree: 1, coef0: 0 };

/** Fixes `gamma: 'scale'` on the training rows. */
export function resolveKernel({ kernel, gamma = 'scale', degree = 3, coef0 = 0 }: KernelOptions, X: AnyMatrix): Kernel {
  if (kernel === 'linear') return LINEAR_KERNEL;
  return { name: kernel, gamma: gamma === 'scale' ? scaleGamma(X) : gamma, degree, coef0 };
}

/** 1/(d·Var X), the variance being that of all entries together; 1/d if it is 0. */
export function scaleGamma(X: AnyMatrix): number {
  const values = storedValues(X);
  const count = X.rows * X.columns;
  // Measured from an entry, so that constant data has variance exactly 0.
  const origin = values.length < count ? 0 : values[0];
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i] - origin;
  const mean = origin + total / count;
  let squares = (count - values.length) * mean * mean;
  for (let i = 0; i < values.length; i++) squares += (values[i] - mean) * (values[i] - mean);
  return 1 / (X.columns * (squares / count || 1));
}

/** Names a kernel in a cache key. */
export function kernelKey({ name, gamma, degree, coef0 }: Kernel): string {
  return `${name}(${gamma},${degree},${coef0})`;
}

/** K(x, x) for each row. */
export function kernelDiagonal({ name, gamma, degree, coef0 }: Kernel, X: AnyMatrix): Float64Array {
  if (name === 'rbf') return new Float64Array(X.rows).fill(1);
  return X.squaredRowNorms().map((square) => (name === 'linear' ? square : (gamma * square + coef0) ** degree));
}
