import { indicesWhere, Monitor, pick, requireMemory, TwinfoldError } from '@twinfold/core';
import { addScaled, asMatrix, dot, type MatrixInput } from '@twinfold/linalg';
import { type Outcome, type PerVariable, perVariable, readBounds, type SolverSettings } from '../solution.ts';
import { followCentralPath } from './central-path.ts';

/** Minimise ½xᵀQx + linear·x with A·x = b and lower ≤ x ≤ upper, for a positive semidefinite Q. */
export interface Qp {
  /** Q. */
  matrix: MatrixInput;
  linear: PerVariable;
  /** A and b. The rows may depend on each other. */
  equalities?: { matrix: MatrixInput; values: PerVariable };
  /** Default 0; may be −∞. */
  lower?: PerVariable;
  /** Default ∞. */
  upper?: PerVariable;
}

export interface QpSolution extends Outcome {
  x: Float64Array;
  /** The y for which Qx + linear − Aᵀy vanishes on the free variables. */
  multipliers: Float64Array;
  objective: number;
  /** The largest of the relative primal residual, dual residual and duality gap. */
  kktViolation: number;
}

/**
 * A dense QP with any equality constraints, by the predictor-corrector interior-point method of Mehrotra, 1992: one Cholesky
 * factorisation a step. It stops at `tolerance` (1e-8) or after `maxIterations` steps (100); an infeasible or unbounded
 * problem ends as not converged. For equalities that are signed sums of disjoint groups, `solveSmo` is much faster.
 */
export async function solveQp(problem: Qp, settings: SolverSettings = {}): Promise<QpSolution> {
  const { tolerance = 1e-8, maxIterations = 100, monitor = new Monitor() } = settings;
  const given = asMatrix(problem.matrix, 'The matrix');
  const size = given.rows;
  requireMemory(48 * size ** 2, `A QP of ${size} variables`, 'Use solveSmo or solveBoxQp, if the constraints allow.');
  const Q = given.toDense();
  const rows = asMatrix(problem.equalities?.matrix ?? [], 'The matrix of equalities').toDense();
  const A = rows.rows > 0 ? rows : Q.sliceRows(0, 0);
  if (Q.columns !== size || A.columns !== size) {
    throw new TwinfoldError(
      'invalid-input',
      `The matrix and the equalities need ${size} columns, one per variable, not ${Q.columns} and ${A.columns}.`,
    );
  }
  const linear = perVariable('linear', problem.linear, size);
  const values = perVariable('values', problem.equalities?.values ?? 0, A.rows);
  const { lower, upper } = readBounds(problem.lower ?? 0, problem.upper ?? Infinity, size);

  // A variable whose bounds meet has no interior, so it is substituted.
  const open = indicesWhere(lower, (bound, i) => bound < upper[i]);
  const x = lower.map((bound, i) => (bound < upper[i] ? 0 : bound));
  const reduced = {
    Q: open.length === size ? Q : Q.selectRows(open).selectColumns(open),
    A: A.selectColumns(open),
    linear: pick(addScaled(Q.multiplyVector(x), linear, 1), open),
    values: addScaled(values, A.multiplyVector(x), -1),
    lower: pick(lower, open),
    upper: pick(upper, open),
  };
  const solved = await monitor.finish(followCentralPath(reduced, tolerance, maxIterations));
  for (const [k, i] of open.entries()) x[i] = Math.min(upper[i], Math.max(lower[i], solved.x[k]));
  return { ...solved, x, objective: dot(x, Q.multiplyVector(x)) / 2 + dot(x, linear) };
}
