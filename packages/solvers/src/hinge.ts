import { indicesWhere, Monitor, pick, Random } from '@twinfold/core';
import {
  type AnyMatrix,
  addScaled,
  DenseMatrix,
  solveLower,
  solveLowerRows,
  solveLowerTransposed,
  stackRows,
} from '@twinfold/linalg';
import { type Scratch, simd, withScratchAsync } from '@twinfold/linalg/simd';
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

type HingeSettings = SolverSettings & { seed?: number };

/** The share of the rows in the pilot sample and in the first working set, and the least count of either. */
const WORKING_SHARE = 1 / 12;
const LEAST_WORKING_ROWS = 32;
const PILOT_TOLERANCE = 0.05;
/** Rows that stay in the processor's cache repay a copy for SIMD; larger ones are bound by memory anyway. */
const MOST_COPIED_ENTRIES = 2 ** 20;

/**
 * Solves the dual box QP on a working set, for many more rows than columns. Only the rows near the margin decide the
 * answer: the others stay at a bound, and are never whitened. A pilot solve on a sample finds them, and every row that
 * breaks the KKT conditions joins them, so the answer is that of `solveBoxQp` on all rows, to the same tolerance.
 */
export async function solveHinge(problem: HingeProblem, settings: HingeSettings = {}): Promise<HingeSolution> {
  return withScratchAsync((scratch) => solveOnWorkingSet(problem, slacksOf(scratch, problem.rows), settings));
}

/** Gives each row's 1 + rowsⱼ·z, in a list that its next call overwrites. */
function slacksOf(scratch: Scratch, rows: AnyMatrix): (z: Float64Array) => Float64Array {
  let multiply = (z: Float64Array): Float64Array => rows.multiplyVector(z);
  if (rows instanceof DenseMatrix && rows.data.length <= MOST_COPIED_ENTRIES) {
    const [copy, out, vector] = [scratch.copy(rows.data), scratch.float64(rows.rows), scratch.float64(rows.columns)];
    multiply = (z) => {
      vector.set(z);
      simd().rowDots(0, rows.rows, out.byteOffset, copy.byteOffset, rows.rows, rows.columns, vector.byteOffset);
      return out;
    };
  }
  return (z) => {
    const slacks = multiply(z);
    for (let j = 0; j < slacks.length; j++) slacks[j] += 1;
    return slacks;
  };
}

async function solveOnWorkingSet(
  { rows, factor, penalty }: HingeProblem,
  slacksAt: (z: Float64Array) => Float64Array,
  settings: HingeSettings,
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
    return { x, converged, z, slacks: slacksAt(z) };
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

/** The positions of about `count` of the largest values above `floor`. */
function largest(values: Float64Array, count: number, floor: number): Int32Array {
  const found = new Int32Array(values.length);
  let size = 0;
  for (let j = 0; j < values.length; j++) if (values[j] > floor) found[size++] = j;
  if (size <= count) return found.subarray(0, size);
  // A threshold from every few values spares a full sort.
  const step = Math.ceil(size / Math.min(4096, 4 * count));
  const sampled = new Float64Array(Math.ceil(size / step));
  for (let k = 0; k < sampled.length; k++) sampled[k] = values[found[k * step]];
  const threshold = sampled.sort()[Math.floor(sampled.length * (1 - count / size))];
  let kept = 0;
  for (let k = 0; k < size && kept < 2 * count; k++) if (values[found[k]] >= threshold) found[kept++] = found[k];
  return found.subarray(0, kept);
}
