import { Monitor, type Steps } from '@twinfold/core';
import { RowCache } from '@twinfold/kernels/internal';
import { dot } from '@twinfold/linalg';
import { type Scratch, stepsWithScratch } from '@twinfold/linalg/simd';
import { overflowed } from '../solution.ts';
import { ActiveSet } from './active-set.ts';
import { PendingProduct } from './pending.ts';
import { type SignedProblem, type SmoProblem, type SmoSettings, type SmoSolution, signedProblem } from './problem.ts';

/**
 * Sequential minimal optimisation with second-order pairs and shrinking: Fan, Chen and Lin, "Working set selection
 * using second order information for training support vector machines", 2005. It stops when every group's gap is within
 * `tolerance` (1e-3), or after `maxIterations` pair steps (10⁷, or 100 per variable if that is more).
 */
export async function solveSmo(given: SmoProblem, settings: SmoSettings = {}): Promise<SmoSolution> {
  const problem = signedProblem(given, settings.start);
  const { monitor = new Monitor() } = settings;
  return monitor.finish(stepsWithScratch((scratch) => optimise(scratch, problem, settings)));
}

function* optimise(scratch: Scratch, problem: SignedProblem, settings: SmoSettings): Steps<SmoSolution> {
  const { signs, target, groups, rowOf, source } = problem;
  const size = signs.length;
  const { tolerance = 1e-3, maxIterations = Math.max(1e7, 100 * size), shrinking = true } = settings;
  if (!source.diagonal.every(Number.isFinite)) throw overflowed('SMO');
  const cache = source.held ?? new RowCache(scratch, source, settings.cacheBytes);
  const beta = problem.start.slice();
  const pending = new PendingProduct(scratch, cache, source.diagonal.length);
  for (let i = 0; i < size; i++) pending.moves[rowOf[i]] += beta[i];
  const active = new ActiveSet(scratch, problem, cache, beta, pending);

  // v = target − Kβ for all variables, but for the pending moves, with which only the active ones keep up.
  const v = target.slice();
  function* activateAll(): Steps<void> {
    if (active.count === size) {
      active.readInto(v);
    } else {
      const product = yield* pending.complete();
      for (let i = 0; i < size; i++) v[i] -= product[rowOf[i]];
      active.assign(groups, v);
    }
    pending.clear();
  }
  function* shrink(): Steps<void> {
    if (active.count === size) yield* activateAll();
    const current = new Float64Array(size);
    active.readInto(current);
    active.assign(active.promising(), current);
  }

  yield* activateAll();
  const shrinkEvery = Math.min(size, 250);
  let iterations = 0;
  // All variables come back once shortly before the end, where early shrinking is most likely to have been wrong.
  for (let goal = 10 * tolerance; iterations < maxIterations; ) {
    const span = active.worst();
    const gap = span.top - span.bottom;
    if (gap > goal && active.step(span)) {
      if (++iterations % shrinkEvery === 0 && shrinking) yield* shrink();
      if (iterations % 16 === 0) yield;
    } else if (active.count === size && goal === tolerance) {
      break;
    } else {
      yield* activateAll();
      goal = tolerance;
    }
  }
  yield* activateAll();

  if (!v.every(Number.isFinite)) throw overflowed('SMO');
  const { top, bottom } = active.worst();
  return {
    x: beta.map(Math.abs),
    gradient: v.map((entry, i) => -signs[i] * entry),
    offsets: groups.map((group) => offsetOf(group, problem, beta, v)),
    objective: -(dot(beta, v) + dot(beta, target)) / 2,
    converged: top - bottom <= tolerance,
    iterations,
    kktViolation: Math.max(0, top - bottom),
  };
}

/** The mean of v over the free variables or, with none, the middle of the interval that the others allow. */
function offsetOf(group: Int32Array, { low, high }: SignedProblem, beta: Float64Array, v: Float64Array): number {
  let [total, free, top, bottom] = [0, 0, -Infinity, Infinity];
  for (const i of group) {
    // Rounding can leave a variable a hair from its bound; taken for free, it would pin the offset to one end.
    const slack = 1e-12 * (high[i] - low[i] < Infinity ? high[i] - low[i] : 0);
    const [rises, falls] = [beta[i] < high[i] - slack, beta[i] > low[i] + slack];
    if (rises && falls) [total, free] = [total + v[i], free + 1];
    else if (rises) top = Math.max(top, v[i]);
    else if (falls) bottom = Math.min(bottom, v[i]);
  }
  if (free > 0) return total / free;
  const ends = [top, bottom].filter(Number.isFinite);
  return ends.length === 0 ? 0 : (ends[0] + ends[ends.length - 1]) / 2;
}
