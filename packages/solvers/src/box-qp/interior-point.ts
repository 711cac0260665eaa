import type { Steps } from '@twinfold/core';
import { addScaled, dot } from '@twinfold/linalg';
import type { Iterate } from './iterate.ts';
import { Pieces } from './pieces.ts';
import { ShiftedHessian } from './shifted-solve.ts';

const MOST_ROUNDS = 60;

/** The distances to the two bounds, and their multipliers. */
interface Interior {
  below: Float64Array;
  above: Float64Array;
  lowerMultiplier: Float64Array;
  upperMultiplier: Float64Array;
}

/**
 * Mehrotra's predictor-corrector method ("On the implementation of a primal-dual interior point method", 1992), for
 * finite bounds. Its cost hardly depends on the conditioning. It leaves `point` at the best point it has seen, the
 * warm start included, and returns the KKT violation there.
 */
export function* interiorPoint(point: Iterate, tolerance: number, maxVisits: number): Steps<number> {
  const { size, rows, factored } = point.problem;
  let best = { violation: point.refresh(), x: point.x.slice() };
  if (best.violation <= tolerance) return best.violation;

  const pieces = new Pieces(point.problem);
  const { free, owners, lower, upper } = pieces;
  const freeRows =
    free.length === size ? rows : factored ? rows.selectRows(free) : rows.selectRows(free).selectColumns(free);
  const hessian = new ShiftedHessian(freeRows, factored);
  const visit = (value: (k: number) => number): number => {
    point.moveTo(pieces.join(value));
    return point.refresh();
  };

  const below = upper.map((bound, k) => (bound - lower[k]) / 2);
  visit((k) => lower[k] + below[k]);
  let gradient = pieces.gradient(point.gradient);
  const lowerMultiplier = gradient.map((entry) => Math.max(entry, 0) + 1);
  const upperMultiplier = gradient.map((entry) => Math.max(-entry, 0) + 1);
  const above = below.slice();

  for (let round = 0; round < MOST_ROUNDS && best.violation > tolerance && point.visits < maxVisits; round++) {
    point.visits += size;
    const solve = yield* pieces.factor(
      hessian,
      below.map((_, k) => lowerMultiplier[k] / below[k] + upperMultiplier[k] / above[k]),
    );
    if (!solve || !advance({ below, above, lowerMultiplier, upperMultiplier }, gradient, solve)) break;
    visit((k) => lower[k] + below[k]);
    gradient = pieces.gradient(point.gradient);
    // The path never reaches a bound, so the test is on a copy snapped to the bounds that look active.
    const violation = visit((k) => {
      const curvature = point.curvature[owners[k]];
      if (below[k] * curvature < lowerMultiplier[k] && below[k] <= above[k]) return lower[k];
      return above[k] * curvature < upperMultiplier[k] && above[k] < below[k] ? upper[k] : lower[k] + below[k];
    });
    if (violation < best.violation) best = { violation, x: point.x.slice() };
    yield;
  }
  point.moveTo(best.x);
  return point.refresh();
}

/** One predictor and one corrector step, in place. False if rounding has spoilt the direction. */
function advance(at: Interior, gradient: Float64Array, solve: (rightSide: Float64Array) => Float64Array): boolean {
  const { below, above, lowerMultiplier, upperMultiplier } = at;
  const direction = (lowerTarget: Float64Array, upperTarget: Float64Array): Interior => {
    const move = solve(gradient.map((entry, k) => lowerTarget[k] / below[k] - upperTarget[k] / above[k] - entry));
    return {
      below: move,
      above: move.map((entry) => -entry),
      lowerMultiplier: move.map(
        (entry, k) => (lowerTarget[k] - lowerMultiplier[k] * entry) / below[k] - lowerMultiplier[k],
      ),
      upperMultiplier: move.map(
        (entry, k) => (upperTarget[k] + upperMultiplier[k] * entry) / above[k] - upperMultiplier[k],
      ),
    };
  };
  const parts = Object.keys(at) as (keyof Interior)[];
  const longestStep = (along: Interior): number =>
    Math.min(
      ...parts.map((part) =>
        along[part].reduce((step, change, k) => (change >= 0 ? step : Math.min(step, -at[part][k] / change)), 1),
      ),
    );
  const gapAfter = (along: Interior, step: number): number => {
    const moved = (part: keyof Interior): Float64Array => addScaled(at[part].slice(), along[part], step);
    return (
      (dot(moved('below'), moved('lowerMultiplier')) + dot(moved('above'), moved('upperMultiplier'))) /
      (2 * below.length)
    );
  };

  const zero = new Float64Array(below.length);
  const predictor = direction(zero, zero);
  const gap = gapAfter(predictor, 0);
  const target = gap * (gapAfter(predictor, longestStep(predictor)) / gap) ** 3;
  const corrector = direction(
    predictor.below.map((move, k) => target - move * predictor.lowerMultiplier[k]),
    predictor.above.map((move, k) => target - move * predictor.upperMultiplier[k]),
  );
  const step = 0.99 * longestStep(corrector);
  if (!Number.isFinite(gapAfter(corrector, step))) return false;
  for (const part of parts) addScaled(at[part], corrector[part], step);
  return true;
}
