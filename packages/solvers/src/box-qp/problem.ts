import { TwinfoldError } from '@twinfold/core';
import { asMatrix, type DenseMatrix, type MatrixInput } from '@twinfold/linalg';
import { type Outcome, type PerVariable, perVariable, type SolverSettings } from '../solution.ts';

/** A positive semidefinite Q: the matrix itself, or a `factor` V with Q = V·Vᵀ. */
export type Hessian<Matrix = MatrixInput> = { matrix: Matrix } | { factor: Matrix };

/** Minimise ½xᵀQx + linear·x with lower ≤ x ≤ upper. */
export interface BoxQp {
  hessian: Hessian;
  linear: PerVariable;
  /** Default 0. */
  lower?: PerVariable;
  /** Default ∞. */
  upper?: PerVariable;
}

export interface BoxQpSettings extends SolverSettings {
  /** `auto` is coordinate descent, which hands a hard problem on to the interior-point method. */
  solver?: 'auto' | 'dcd' | 'clipdcd' | 'interior-point';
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

export interface CheckedBoxQp {
  size: number;
  /** V if `factored`, else Q. */
  rows: DenseMatrix;
  factored: boolean;
  linear: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
}

export function checkBoxQp({ hessian, linear, lower = 0, upper = Infinity }: BoxQp): CheckedBoxQp {
  const factored = 'factor' in hessian;
  const rows = asMatrix(factored ? hessian.factor : hessian.matrix, 'The Hessian').toDense();
  const size = rows.rows;
  if (!factored && rows.columns !== size) {
    throw new TwinfoldError('invalid-input', `The Hessian must be square, not ${size} × ${rows.columns}.`);
  }
  const box = { lower: perVariable('lower', lower, size, true), upper: perVariable('upper', upper, size, true) };
  const empty = box.lower.findIndex((bound, i) => bound > box.upper[i]);
  if (empty >= 0)
    throw new TwinfoldError('invalid-input', `Variable ${empty} has a lower bound above its upper bound.`);
  return { size, rows, factored, linear: perVariable('linear', linear, size), ...box };
}
