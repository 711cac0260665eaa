import { groupIndices, range, TwinfoldError } from '@twinfold/core';
import { denseRowSource, type RowSource } from '@twinfold/kernels';
import { asMatrix, type MatrixInput } from '@twinfold/linalg';
import { type Outcome, type PerVariable, perVariable, type SolverSettings } from '../solution.ts';

/**
 * Minimise ½xᵀQx + linear·x with 0 ≤ x ≤ upper, keeping Σ signsᵢ·xᵢ of each group at its value at the start.
 * Qᵢⱼ = signsᵢ·signsⱼ·K[rowOfᵢ, rowOfⱼ], for a positive semidefinite K.
 */
export interface SmoProblem {
  /** K, whole or by rows on demand. */
  matrix: RowSource | MatrixInput;
  linear: PerVariable;
  /** May be ∞. */
  upper: PerVariable;
  /** ±1; default 1. */
  signs?: PerVariable;
  /** The row of K of each variable, where several share one; default its own number. */
  rowOf?: ArrayLike<number>;
  /** The group 0, 1, … of each variable; default one group. */
  groups?: ArrayLike<number>;
}

export interface SmoSettings extends SolverSettings {
  /** A point in the box, which also sets the groups' sums; default 0. */
  start?: ArrayLike<number>;
  /** Default true. */
  shrinking?: boolean;
  /** The budget of the row cache; default 512 MiB. */
  cacheBytes?: number;
}

export interface SmoSolution extends Outcome {
  x: Float64Array;
  /** Qx + linear. */
  gradient: Float64Array;
  /** The multiplier of each group's equality: for an SVM, the bias. */
  offsets: number[];
  objective: number;
  /** The largest gap between a variable that can rise and one of its group that can fall. */
  kktViolation: number;
}

/** The problem in β = signs∘x, where the signs vanish: minimise ½βᵀKβ − target·β with low ≤ β ≤ high. */
export interface SignedProblem {
  source: RowSource;
  signs: Float64Array;
  target: Float64Array;
  low: Float64Array;
  high: Float64Array;
  start: Float64Array;
  rowOf: Int32Array;
  groups: Int32Array[];
}

export function signedProblem(problem: SmoProblem, givenStart: PerVariable = 0): SignedProblem {
  const source = 'open' in problem.matrix ? problem.matrix : wholeMatrix(problem.matrix);
  const rowOf = problem.rowOf ? Int32Array.from(problem.rowOf) : range(source.diagonal.length);
  const size = rowOf.length;
  const signs = perVariable('signs', problem.signs ?? 1, size);
  const upper = perVariable('upper', problem.upper, size, true);
  const start = perVariable('start', givenStart, size);
  const groups = perVariable('groups', problem.groups ?? 0, size);
  const refuse = (fault: string, i: number): never => {
    throw new TwinfoldError('invalid-input', `Variable ${i} ${fault}.`);
  };
  const target = perVariable('linear', problem.linear, size);
  const [low, high] = [new Float64Array(size), new Float64Array(size)];
  let groupCount = 1;
  for (let i = 0; i < size; i++) {
    if (Math.abs(signs[i]) !== 1) refuse('has a sign other than 1 or −1', i);
    if (!(start[i] >= 0 && start[i] <= upper[i])) refuse('starts outside 0 … upper', i);
    if (!(rowOf[i] >= 0 && rowOf[i] < source.diagonal.length)) refuse('names a row outside the matrix', i);
    if (!Number.isInteger(groups[i]) || groups[i] < 0 || groups[i] > size) refuse('needs a group number 0, 1, …', i);
    if (signs[i] > 0) high[i] = upper[i];
    else low[i] = -upper[i];
    target[i] *= -signs[i];
    start[i] *= signs[i];
    groupCount = Math.max(groupCount, groups[i] + 1);
  }
  return { source, signs, rowOf, target, low, high, start, groups: groupIndices(new Int32Array(groups), groupCount) };
}

function wholeMatrix(input: MatrixInput): RowSource {
  const matrix = asMatrix(input, 'The matrix').toDense();
  if (matrix.rows === matrix.columns) return denseRowSource(matrix);
  throw new TwinfoldError('invalid-input', `The matrix must be square, not ${matrix.rows} × ${matrix.columns}.`);
}
