import { Monitor, TwinfoldError } from '@twinfold/core';
import { asMatrix, CsrMatrix, dot, type MatrixInput } from '@twinfold/linalg';
import {
  largestMagnitude,
  type Outcome,
  type PerVariable,
  perVariable,
  readBounds,
  type SolverSettings,
} from '../solution.ts';
import { loadHighs } from './highs.ts';

/** Minimise cost·x with rowLower ≤ matrix·x ≤ rowUpper and lower ≤ x ≤ upper. */
export interface Lp {
  cost: PerVariable;
  matrix: MatrixInput;
  /** Default −∞. */
  rowLower?: PerVariable;
  /** Default ∞. */
  rowUpper?: PerVariable;
  /** Default 0; may be −∞. */
  lower?: PerVariable;
  /** Default ∞. */
  upper?: PerVariable;
}

export interface LpSolution extends Outcome {
  /** A vertex. If the solve did not converge, it may break the constraints. */
  x: Float64Array;
  /** For each row, the rate at which the minimum changes with the row's active bound. */
  multipliers: Float64Array;
  objective: number;
  /** The largest primal or dual infeasibility. */
  kktViolation: number;
}

/** Matrix entries visited between two checkpoints: a few tenths of a second. */
const WORK_PER_SLICE = 4e7;

/**
 * A linear program, by the dual simplex method of HiGHS (Huangfu and Hall, 2018), which is loaded on first use. `tolerance`
 * bounds the infeasibilities (1e-7, and never under 1e-10); `maxIterations` counts pivots (10⁷). An infeasible or
 * unbounded problem is an error.
 */
export async function solveLp(problem: Lp, settings: SolverSettings = {}): Promise<LpSolution> {
  const { tolerance = 1e-7, maxIterations = 1e7, monitor = new Monitor() } = settings;
  const { rows, columns, rowStarts, columnIndices, values } = CsrMatrix.from(asMatrix(problem.matrix, 'The matrix'));
  const cost = perVariable('cost', problem.cost, columns);
  const box = readBounds(problem.lower ?? 0, problem.upper ?? Infinity, columns);
  const limits = readBounds(problem.rowLower ?? -Infinity, problem.rowUpper ?? Infinity, rows, 'Row');
  if (columns === 0)
    throw new TwinfoldError('invalid-input', 'The matrix of a linear program needs a column per variable.');
  if (largestMagnitude(values) >= 1e15)
    throw new TwinfoldError(
      'numerical-failure',
      'A linear program cannot have entries of 1e15. Standardise the columns.',
    );
  await monitor.checkpoint();
  const highs = await loadHighs();
  const status = highs.constants.modelStatus;
  const model = guarded(() =>
    highs.createModel({
      numCols: columns,
      numRows: rows,
      colCost: cost,
      colLower: box.lower,
      colUpper: box.upper,
      rowLower: limits.lower,
      rowUpper: limits.upper,
      matrix: { format: 'csr', numRows: rows, numCols: columns, starts: rowStarts, indices: columnIndices, values },
    }),
  );
  try {
    // HiGHS cannot pause, so it runs in slices, each from the last one's basis. Slices count pivots rather than seconds,
    // which keeps the answer the same on every machine. Presolve could be neither bounded nor resumed.
    const slice = Math.max(20, Math.ceil(WORK_PER_SLICE / (values.length + 10 * (rows + columns))));
    const feasibility = Math.max(1e-10, tolerance);
    model.options.set({
      output_flag: false,
      solver: 'simplex',
      presolve: 'off',
      primal_feasibility_tolerance: feasibility,
      dual_feasibility_tolerance: feasibility,
    });
    let [iterations, outcome] = [0, status.iterationLimit];
    do {
      await monitor.checkpoint();
      model.options.set({ simplex_iteration_limit: Math.min(slice, maxIterations - iterations) });
      outcome = guarded(() => model.run()).modelStatus;
      iterations += Math.max(
        outcome === status.iterationLimit ? 1 : 0,
        Number(model.info.get('simplex_iteration_count')),
      );
    } while (outcome === status.iterationLimit && iterations < maxIterations);

    for (const fault of ['infeasible', 'unbounded', 'unboundedOrInfeasible']) {
      if (outcome === status[fault])
        throw new TwinfoldError(
          'invalid-input',
          `The linear program is ${fault.replace('OrI', ' or i')}. Check its bounds.`,
        );
    }
    const { colValue: x, rowDual: multipliers } = model.getSolution();
    const kktViolation = Math.max(
      0,
      ...['primal', 'dual'].map((side) => Number(model.info.get(`max_${side}_infeasibility`))),
    );
    return { x, multipliers, objective: dot(cost, x), converged: outcome === status.optimal, iterations, kktViolation };
  } finally {
    model.dispose();
  }
}

function guarded<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (cause) {
    throw new TwinfoldError(
      'numerical-failure',
      'HiGHS failed on a linear program. Standardise the columns, or use fewer rows.',
      { cause },
    );
  }
}
