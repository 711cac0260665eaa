import { Monitor } from '@twinfold/core';
import { addScaled, dot, norm } from '@twinfold/linalg';
import { type Outcome, overflowed, perVariable, type SolverSettings } from '../solution.ts';

type Slope = (length: number) => number | Promise<number>;

/** A smooth convex function, known by its derivatives; its value is never needed. */
export interface NewtonProblem {
  start: ArrayLike<number>;
  /** A new list. Outside the function's domain, give NaN. */
  gradient(x: Float64Array): Float64Array | Promise<Float64Array>;
  /** The d of Hessian·d = −gradient, exactly or roughly. The last call of `gradient` was at this x. */
  direction(x: Float64Array, gradient: Float64Array): Float64Array | Promise<Float64Array>;
  /** t ↦ the derivative at x + t·d along d, where that is cheaper than a gradient. */
  slopeAlong?(x: Float64Array, direction: Float64Array): Slope | Promise<Slope>;
}

export interface NewtonSolution extends Outcome {
  x: Float64Array;
  /** The Euclidean norm of the gradient. */
  kktViolation: number;
}

/**
 * Newton's method with a line search on the slope. It stops when the gradient's norm is within `tolerance` (1e-6),
 * after `maxIterations` steps (200), or when rounding leaves no way down.
 */
export async function solveNewton(problem: NewtonProblem, settings: SolverSettings = {}): Promise<NewtonSolution> {
  const { tolerance = 1e-6, maxIterations = 200, monitor = new Monitor() } = settings;
  const x = perVariable('start', problem.start, problem.start.length);
  for (let iterations = 0; ; iterations++) {
    const gradient = await problem.gradient(x);
    const kktViolation = norm(gradient);
    if (!Number.isFinite(kktViolation)) throw overflowed('Newton’s method');
    const outcome = { x, converged: kktViolation <= tolerance, iterations, kktViolation };
    if (outcome.converged || iterations >= maxIterations) return outcome;
    await monitor.checkpoint();
    const direction = await problem.direction(x, gradient);
    const slope =
      (await problem.slopeAlong?.(x, direction)) ??
      (async (length: number) => dot(direction, await problem.gradient(addScaled(x.slice(), direction, length))));
    const length = await stepLength(slope, monitor);
    if (!(length * norm(direction) > Number.EPSILON * norm(x))) return outcome;
    addScaled(x, direction, length);
  }
}

/** 1 if the function still falls there; else the root of its rising slope, by the Illinois rule. */
async function stepLength(slope: Slope, monitor: Monitor): Promise<number> {
  const first = await slope(0);
  if (!(first < 0)) return 0;
  let [low, high, atLow, atHigh, moved] = [0, 1, first, await slope(1), 0];
  if (atHigh <= 0) return 1;
  for (let trial = 0; trial < 100 && high - low > 1e-12 * high; trial++) {
    await monitor.checkpoint();
    const secant = low - (atLow * (high - low)) / (atHigh - atLow);
    const length = trial % 4 < 3 && secant > low && secant < high ? secant : (low + high) / 2;
    const value = await slope(length);
    if (Math.abs(value) <= -1e-9 * first) return length;
    if (value < 0) [low, atLow, atHigh, moved] = [length, value, moved < 0 ? atHigh / 2 : atHigh, -1];
    else [high, atHigh, atLow, moved] = [length, value, moved > 0 ? atLow / 2 : atLow, 1];
  }
  return low;
}
