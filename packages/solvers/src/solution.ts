import { describeValue, type Monitor, TwinfoldError } from '@twinfold/core';

/** How a solve ended. */
export interface Outcome {
  /** False if the cap was reached first; the point returned is then feasible, but not optimal. */
  converged: boolean;
  iterations: number;
  /** How far the returned point is from the optimality conditions, in the units of `tolerance`. */
  kktViolation?: number;
}

export interface SolverSettings {
  tolerance?: number;
  maxIterations?: number;
  /** Makes the solve cancellable. */
  monitor?: Monitor;
}

/** One number per variable, or one for all. */
export type PerVariable = number | ArrayLike<number>;

/** A fresh list of `size` numbers. NaN is refused, and so is ±∞ unless these are `bounds`. */
export function perVariable(name: string, given: PerVariable, size: number, bounds = false): Float64Array {
  const values = typeof given === 'number' ? new Float64Array(size).fill(given) : new Float64Array(given);
  if (values.length !== size)
    throw new TwinfoldError('invalid-input', `${name} has ${values.length} entries for ${size} variables.`);
  for (let i = 0; i < size; i++) {
    if (bounds ? Number.isNaN(values[i]) : !Number.isFinite(values[i])) {
      throw new TwinfoldError('invalid-input', `${name} is ${describeValue(values[i])} for variable ${i}.`);
    }
  }
  return values;
}

export function overflowed(solver: string): TwinfoldError {
  return new TwinfoldError(
    'numerical-failure',
    `${solver} met a number that is not finite: the problem is unbounded, or its entries overflow. Standardise the columns.`,
  );
}

export function largestMagnitude(values: Float64Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

/** The bounds of `size` variables or constraints. `subject` is what a message calls one of them. */
export function readBounds(
  lower: PerVariable,
  upper: PerVariable,
  size: number,
  subject = 'Variable',
): { lower: Float64Array; upper: Float64Array } {
  const box = { lower: perVariable('lower', lower, size, true), upper: perVariable('upper', upper, size, true) };
  const empty = box.lower.findIndex((low, i) => low > box.upper[i] || low === Infinity || box.upper[i] === -Infinity);
  if (empty < 0) return box;
  throw new TwinfoldError('invalid-input', `${subject} ${empty} has no room between its lower and upper bounds.`);
}
