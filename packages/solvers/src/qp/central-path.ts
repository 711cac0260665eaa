import { indicesWhere, type Steps } from '@twinfold/core';
import {
  addScaled,
  cholesky,
  concatenate,
  type DenseMatrix,
  dot,
  filled,
  ridgedCholesky,
  rowProducts,
  solveCholesky,
  solveLower,
  solveLowerRows,
  solveLowerTransposed,
} from '@twinfold/linalg';
import { largestMagnitude, type Outcome } from '../solution.ts';

interface OpenQp {
  Q: DenseMatrix;
  A: DenseMatrix;
  linear: Float64Array;
  values: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
}

/** A point or a step: the variables, the equalities' multipliers, and each finite bound's slack and multiplier. */
type Point = Record<'x' | 'y' | 'slack' | 'price', Float64Array>;

export function* followCentralPath(
  { Q, A, linear, values, lower, upper }: OpenQp,
  tolerance: number,
  maxIterations: number,
): Steps<Outcome & { x: Float64Array; multipliers: Float64Array; kktViolation: number }> {
  // Bound k reads slack[k] = sides[k]·(x[owners[k]] − bound) ≥ 0.
  const [floors, ceilings] = [lower, upper].map((bounds) => indicesWhere(bounds, Number.isFinite));
  const owners = concatenate(Int32Array, [floors, ceilings]);
  const sides = filled(owners.length, -1).fill(1, 0, floors.length);
  const x = lower.map((low, i) => {
    const margin = Math.min(1, (upper[i] - low) / 2);
    return Math.min(upper[i] - margin, Math.max(low + margin, 0));
  });
  const slack = sides.map((side, k) => side * (x[owners[k]] - (side > 0 ? lower : upper)[owners[k]]));
  const price = filled(owners.length, 1 + largestMagnitude(addScaled(Q.multiplyVector(x), linear, 1)));
  const point: Point = { x, y: new Float64Array(A.rows), slack, price };
  const ridge = 1e-14 * (largestMagnitude(Q.diagonal()) || 1e4);

  for (let iterations = 0; ; iterations++) {
    const curved = Q.multiplyVector(x);
    const dual = addScaled(addScaled(A.combineRows(point.y), curved, -1), linear, -1);
    for (const [k, i] of owners.entries()) dual[i] += sides[k] * price[k];
    const primal = addScaled(values.slice(), A.multiplyVector(x), -1);
    const gap = dot(slack, price);
    const kktViolation = Math.max(
      largestMagnitude(primal) / (1 + largestMagnitude(values)),
      largestMagnitude(dual) / (1 + Math.max(largestMagnitude(linear), largestMagnitude(curved))),
      gap / (1 + Math.abs(dot(x, curved) / 2 + dot(x, linear))),
    );
    const outcome = { x, multipliers: point.y, converged: kktViolation <= tolerance, iterations, kktViolation };
    if (outcome.converged || iterations >= maxIterations) return outcome;

    const barrier = filled(x.length, ridge);
    for (const [k, i] of owners.entries()) barrier[i] += price[k] / slack[k];
    const factor =
      (yield* cholesky.steps(Q, barrier)) ??
      (yield* cholesky.steps(
        Q,
        barrier.map((entry) => entry + 1e4 * ridge),
      ));
    if (!factor) return outcome;
    const whitened = A.rows > 0 && x.length > 0 ? yield* solveLowerRows.steps(factor, A) : A;
    const schur = yield* rowProducts.steps(whitened);
    if (!schur.data.every(Number.isFinite) || (A.rows > 0 && largestMagnitude(schur.data) === 0)) return outcome;
    const outer = (yield* ridgedCholesky.steps(schur, 0)).factor;

    /** The Newton step that changes each slack·price by `wanted`. */
    const stepFor = (wanted: Float64Array): Point => {
      const pull = dual.slice();
      for (const [k, i] of owners.entries()) pull[i] += (sides[k] * wanted[k]) / slack[k];
      const half = solveLower(factor, pull);
      const y = solveCholesky(outer, addScaled(primal.slice(), whitened.multiplyVector(half), -1));
      const move = solveLowerTransposed(factor, addScaled(half, whitened.combineRows(y), 1));
      const opening = sides.map((side, k) => side * move[owners[k]]);
      return {
        x: move,
        y,
        slack: opening,
        price: wanted.map((change, k) => (change - price[k] * opening[k]) / slack[k]),
      };
    };
    const guess = stepFor(slack.map((room, k) => -room * price[k]));
    const reach = Math.min(1, longestStep(point, guess));
    const left = dot(addScaled(slack.slice(), guess.slack, reach), addScaled(price.slice(), guess.price, reach));
    const centre = ((left / gap) ** 3 * gap) / owners.length;
    const step = stepFor(slack.map((room, k) => centre - room * price[k] - reach * guess.slack[k] * guess.price[k]));
    if (!Object.values(step).every((part) => largestMagnitude(part) < 1e100)) return outcome;
    const length = Math.min(1, 0.99 * longestStep(point, step));
    for (const part of ['x', 'y', 'slack', 'price'] as const) addScaled(point[part], step[part], length);
    yield;
  }
}

function longestStep(point: Point, step: Point): number {
  const limit = (part: 'slack' | 'price'): number =>
    step[part].reduce((least, change, k) => (change < 0 ? Math.min(least, -point[part][k] / change) : least), Infinity);
  return Math.min(limit('slack'), limit('price'));
}
