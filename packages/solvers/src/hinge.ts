import { indicesWhere, Monitor, pick, Random } from '@twinfold/core';
import {
  type AnyMatrix,
  addScaled,
  type DenseMatrix,
  solveLower,
  solveLowerRows,
  solveLowerTransposed,
  stackRows,
} from '@twinfold/linalg';
import { solveBoxQp } from './box-qp/solve.ts';
import { type Outcome, type PerVariable, perVariable, type SolverSettings } from './solution.ts';

/** Minimise ½‖Lᵀz‖² + Σ penaltyⱼ · max(0, 1 + rowsⱼ·z). */
export interface HingeProblem {
  rows: AnyMatrix;
  /** L: the Cholesky factor of the quadratic term. */
  factor: DenseMatrix;
  /** Above 0. */
  penalty: PerVariable;
}

export interface HingeSolution extends Outcome {
  z: Float64Array;
  kktViolation: number;
}

/** The share of the rows in the pilot sample and in the first working set, and the least count of either. */
const WORKING_SHARE = 1 / 12;
const LEAST_WORKING_ROWS = 32;
const PILOT_TOLERANCE = 0.05;

/**
 * Solves the dual box QP on a working set, for many more rows than columns. Only the rows near the margin decide the
 * answer: the others stay at a bound, and are never whitened. A pilot solve on a sample finds them, and every row that
 * breaks the KKT conditions joins them, so the answer is that of `solveBoxQp` on all rows, to the same tolerance.
 */
export async function solveHinge(
  { rows, factor, penalty }: HingeProblem,
  settings: SolverSettings & { seed?: number } = {},
): Promise<HingeSolution> {
  const { tolerance = 1e-3, maxIterations, seed = 0, monitor = new Monitor() } = settings;
  const size = rows.rows;
  const upper = perVariable('penalty', penalty, size);
  const whiten = (chosen: Int32Array): Promise<DenseMatrix> =>
    monitor.run(solveLowerRows, factor, rows.selectRows(chosen).toDense());
  let visits = 0;

  /** Solves for the chosen rows, while the others add `pull` to Vᵀα. Returns their α, z, and each row's 1 + rowsⱼ·z. */
  async function solveFor(
    whitened: DenseMatrix,
    bounds: Float64Array,
    pull: Float64Array,
    start: Float64Array | undefined,
    stopAt: number,
  ): Promise<{ x: Float64Array; converged: boolean; z: Float64Array; slacks: Float64Array }> {
    const linear = whitened.multiplyVector(pull).map((entry) => entry - 1);
    const { x, converged, iterations } = await solveBoxQp(
      { hessian: { factor: whitened }, linear, upper: bounds },
      { tolerance: stopAt, maxIterations, seed, start, monitor },
    );
    visits += iterations * whitened.rows;
    const z = solveLowerTransposed(factor, addScaled(whitened.combineRows(x), pull, 1)).map((entry) => -entry);
    const slacks = rows.multiplyVector(z);
    for (let j = 0; j < size; j++) slacks[j] += 1;
    return { x, converged, z, slacks };
  }

  const count = Math.min(size, Math.max(LEAST_WORKING_ROWS, Math.ceil(size * WORKING_SHARE)));
  const sample = new Random(seed).sample(size, count);
  const pilotBounds = pick(upper, sample).map((bound) => (bound * size) / count);
  const pilot = await solveFor(
    await whiten(sample),
    pilotBounds,
    new Float64Array(factor.rows),
    undefined,
    PILOT_TOLERANCE,
  );

  // Where few rows are inside the margin, each has a large pull, and none can be held at its upper bound on a guess.
  const inside = indicesWhere(pilot.slacks, (slack) => slack > 0);
  const holding = inside.length > 2 * count && count > 4 * factor.rows;
  const alpha = new Float64Array(size);
  if (holding) for (const j of inside) alpha[j] = upper[j];
  const working: number[] = [];
  let joining = largest(holding ? pilot.slacks.map((slack) => -Math.abs(slack)) : pilot.slacks, count, -Infinity);
  let whitened: DenseMatrix | undefined;
  for (;;) {
    whitened = whitened ? stackRows([whitened, await whiten(joining)]) : await whiten(joining);
    for (const j of joining) working.push(j);
    const start = pick(alpha, working);
    for (const j of working) alpha[j] = 0;
    const pull = solveLower(factor, rows.combineRows(alpha));
    const { x, converged, z, slacks } = await solveFor(whitened, pick(upper, working), pull, start, tolerance);
    for (const [k, j] of working.entries()) alpha[j] = x[k];

    let kktViolation = 0;
    for (let j = 0; j < size; j++) {
      slacks[j] = (slacks[j] > 0 ? alpha[j] < upper[j] : alpha[j] > 0) ? Math.abs(slacks[j]) : 0;
      kktViolation = Math.max(kktViolation, slacks[j]);
    }
    for (const j of working) slacks[j] = 0;
    joining = largest(slacks, working.length, tolerance);
    if (joining.length === 0 || !converged) return { z, converged, iterations: Math.ceil(visits / size), kktViolation };
  }
}

/** The positions of at most `count` of the largest values above `floor`. */
function largest(values: Float64Array, count: number, floor: number): Int32Array {
  const above = indicesWhere(values, (value) => value > floor);
  if (above.length <= count) return above;
  // A threshold from every few values spares a full sort.
  const step = Math.ceil(above.length / 4096);
  const sampled = new Float64Array(Math.ceil(above.length / step)).map((_, k) => values[above[k * step]]).sort();
  const threshold = sampled[Math.floor(sampled.length * (1 - count / above.length))];
  return indicesWhere(values, (value) => value >= threshold).slice(0, 2 * count);
}
