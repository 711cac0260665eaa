import { TwinfoldError } from '@twinfold/core';
import { type AnyMatrix, asMatrix, type MatrixInput } from '@twinfold/linalg';
import { storedValues } from '@twinfold/linalg/internal';
import { type Outcome, type PerVariable, perVariable, type SolverSettings } from '../solution.ts';

/** A positive semidefinite Q: the matrix itself, or a `factor` V with Q = V·Vᵀ. A sparse factor stays sparse. */
export type Hessian<Matrix = MatrixInput> = { matrix: Matrix } | { factor: Matrix };

/** Minimise ½xᵀQx + linear·x + Σ absoluteᵢ·|xᵢ| with lower ≤ x ≤ upper. */
export interface BoxQp {
  hessian: Hessian;
  linear: PerVariable;
  /** Not negative; default 0. */
  absolute?: PerVariable;
  /** Default 0. */
  lower?: PerVariable;
  /** Default ∞. */
  upper?: PerVariable;
}

export interface BoxQpSettings extends SolverSettings {
  /** `auto` is coordinate descent, which hands a hard problem on to the interior-point method. */
  solver?: 'auto' | 'dcd' | 'clipdcd' | 'interior-point' | 'admm';
  /** A warm start; it is clipped to the box. */
  start?: ArrayLike<number>;
  seed?: number;
}

export interface BoxQpSolution extends Outcome {
  x: Float64Array;
  objective: number;
  /** The largest projected gradient. */
  kktViolation: number;
}

export interface CheckedHessian {
  size: number;
  /** V if `factored`, else Q, which is dense. */
  rows: AnyMatrix;
  factored: boolean;
}

export interface CheckedBoxQp extends CheckedHessian {
  linear: Float64Array;
  absolute: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
}

/** Above this share of stored entries, SIMD on the dense rows is faster. */
const DENSE_SHARE = 0.25;

export function checkHessian(hessian: Hessian): CheckedHessian {
  const factored = 'factor' in hessian;
  const rows = asMatrix(factored ? hessian.factor : hessian.matrix, 'The Hessian');
  const size = rows.rows;
  if (!factored && rows.columns !== size) {
    throw new TwinfoldError('invalid-input', `The Hessian must be square, not ${size} × ${rows.columns}.`);
  }
  const sparse = factored && storedValues(rows).length < DENSE_SHARE * size * rows.columns;
  return { size, rows: sparse ? rows : rows.toDense(), factored };
}

export function checkBoxQp({ hessian, linear, absolute: given = 0, lower = 0, upper = Infinity }: BoxQp): CheckedBoxQp {
  const { size, rows, factored } = checkHessian(hessian);
  const absolute = perVariable('absolute', given, size);
  const concave = absolute.findIndex((weight) => weight < 0);
  if (concave >= 0) throw new TwinfoldError('invalid-input', `absolute is negative for variable ${concave}.`);
  const box = { lower: perVariable('lower', lower, size, true), upper: perVariable('upper', upper, size, true) };
  const empty = box.lower.findIndex((bound, i) => bound > box.upper[i]);
  if (empty >= 0)
    throw new TwinfoldError('invalid-input', `Variable ${empty} has a lower bound above its upper bound.`);
  return { size, rows, factored, linear: perVariable('linear', linear, size), absolute, ...box };
}
