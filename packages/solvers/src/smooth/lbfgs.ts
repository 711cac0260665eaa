import { Monitor } from '@twinfold/core';
import { addScaled, dot, norm } from '@twinfold/linalg';
import { largestMagnitude, type Outcome, overflowed, perVariable, type SolverSettings } from '../solution.ts';

/** A smooth function, convex or not. */
export interface SmoothProblem {
  start: ArrayLike<number>;
  /** Returns the value at x, and writes the gradient into a list of zeros. */
  evaluate(x: Float64Array, gradient: Float64Array): number | Promise<number>;
}

export interface LbfgsSettings extends SolverSettings {
  /** How many past steps stand in for the Hessian; default 10. */
  memory?: number;
}

export interface LbfgsSolution extends Outcome {
  x: Float64Array;
  objective: number;
  gradient: Float64Array;
}

type Point = Omit<LbfgsSolution, keyof Outcome>;

interface Pair {
  step: Float64Array;
  change: Float64Array;
  curvature: number;
}

/**
 * Limited-memory BFGS with a strong Wolfe line search: Liu and Nocedal, 1989. It stops when no gradient entry exceeds
 * `tolerance` (1e-5), after `maxIterations` steps (500), or when rounding leaves no way down.
 */
export async function solveLbfgs(problem: SmoothProblem, settings: LbfgsSettings = {}): Promise<LbfgsSolution> {
  const { tolerance = 1e-5, maxIterations = 500, memory = 10, monitor = new Monitor() } = settings;
  const visit = async (x: Float64Array): Promise<Point> => {
    await monitor.checkpoint();
    const gradient = new Float64Array(x.length);
    return { x, gradient, objective: await problem.evaluate(x, gradient) };
  };
  let point = await visit(perVariable('start', problem.start, problem.start.length));
  if (!Number.isFinite(point.objective + norm(point.gradient))) throw overflowed('L-BFGS');
  const pairs: Pair[] = [];
  let iterations = 0;
  while (largestMagnitude(point.gradient) > tolerance && iterations < maxIterations) {
    const next = await wolfePoint(visit, point, descentDirection(point.gradient, pairs));
    if (!next) {
      if (pairs.splice(0).length === 0) break;
      continue;
    }
    const step = addScaled(next.x.slice(), point.x, -1);
    const change = addScaled(next.gradient.slice(), point.gradient, -1);
    const curvature = dot(step, change);
    if (curvature > 0) pairs.push({ step, change, curvature });
    if (pairs.length > memory) pairs.shift();
    point = next;
    iterations++;
  }
  return { ...point, converged: largestMagnitude(point.gradient) <= tolerance, iterations };
}

/** The two-loop recursion. */
function descentDirection(gradient: Float64Array, pairs: readonly Pair[]): Float64Array {
  const direction = gradient.map((entry) => -entry);
  const shares = new Float64Array(pairs.length);
  for (let k = pairs.length - 1; k >= 0; k--) {
    shares[k] = dot(pairs[k].step, direction) / pairs[k].curvature;
    addScaled(direction, pairs[k].change, -shares[k]);
  }
  const last = pairs.at(-1);
  const scale = last ? last.curvature / dot(last.change, last.change) : 1 / norm(gradient);
  for (let i = 0; i < direction.length; i++) direction[i] *= scale;
  for (const [k, { step, change, curvature }] of pairs.entries())
    addScaled(direction, step, shares[k] - dot(change, direction) / curvature);
  return direction;
}

/** A point that meets the Wolfe conditions; failing that, a lower one, if any was seen. */
async function wolfePoint(
  visit: (x: Float64Array) => Promise<Point>,
  from: Point,
  direction: Float64Array,
): Promise<Point | undefined> {
  const first = dot(from.gradient, direction);
  // Near the minimum the values differ by rounding alone, and the slopes must decide.
  const noise = 1e-13 * Math.abs(from.objective);
  let [low, high, atLow, atHigh, length] = [0, Infinity, first, NaN, 1];
  let best: Point | undefined;
  for (let trial = 0; trial < 60 && first < 0; trial++) {
    const point = await visit(addScaled(from.x.slice(), direction, length));
    const slope = dot(point.gradient, direction);
    const fell =
      Number.isFinite(point.objective + slope) && point.objective <= from.objective + 1e-4 * length * first + noise;
    if (fell && Math.abs(slope) <= -0.9 * first) return point;
    if (fell && point.objective < (best ?? from).objective) best = point;
    if (fell && slope < 0) [low, atLow] = [length, slope];
    else [high, atHigh] = [length, slope];
    const share = atHigh > 0 ? Math.min(0.9, Math.max(0.1, atLow / (atLow - atHigh))) : 0.5;
    length = high === Infinity ? 4 * length : low + share * (high - low);
  }
  return best;
}
