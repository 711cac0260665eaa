import { mean, type Steps } from '@twinfold/core';
import { filled, norm } from '@twinfold/linalg';
import type { Iterate } from './iterate.ts';
import { ShiftedHessian } from './shifted-solve.ts';

const BALANCE_EVERY = 25;
const MOST_IMBALANCE = 25;
const MOST_REFACTORINGS = 10;

/**
 * The alternating direction method of multipliers, after Liu and Xu, "Multi-task nonparallel support vector machine for
 * classification", 2022. With the penalty μ and the scaled multiplier h, a step is
 *
 *     x = (Q + μI)⁻¹(μ(z − h) − linear),   z = clip(soft(x + h, absolute/μ)),   h += x − z
 *
 * until both relative residuals are within `tolerance`; μ is adapted to keep them level. It leaves `point` at z, which
 * is feasible and has exact zeros. Small residuals do not bound the projected gradient, so the caller must check that.
 */
export function* admm(point: Iterate, tolerance: number, maxVisits: number): Steps<void> {
  const { size, rows, factored, linear, absolute, lower, upper } = point.problem;
  if (point.refresh() <= tolerance) return;
  const hessian = new ShiftedHessian(rows, factored);
  let penalty = mean(point.curvature) || 1;
  let solve = yield* hessian.factorWith(filled(size, penalty));
  const z = point.x.slice();
  const warm = z.some((value) => value !== 0);
  let multiplier = point.gradient.map((entry) => (warm ? -entry / penalty : 0));
  const side = new Float64Array(size);
  const floor = 0.01 * Math.sqrt(size);

  for (let step = 1, refactorings = 0; solve && point.visits < maxVisits; step++) {
    point.visits += size;
    for (let i = 0; i < size; i++) side[i] = penalty * (z[i] - multiplier[i]) - linear[i];
    const x = solve(side);
    let apart = 0;
    let moved = 0;
    for (let i = 0; i < size; i++) {
      const target = x[i] + multiplier[i];
      const excess = Math.abs(target) - absolute[i] / penalty;
      const next = Math.min(upper[i], Math.max(lower[i], excess > 0 ? Math.sign(target) * excess : 0));
      apart += (x[i] - next) ** 2;
      moved += (next - z[i]) ** 2;
      multiplier[i] = target - next;
      z[i] = next;
    }
    const primal = Math.sqrt(apart) / (floor + Math.max(norm(x), norm(z)));
    const dual = (penalty * Math.sqrt(moved)) / (floor + penalty * norm(multiplier));
    if (!(Math.max(primal, dual) > tolerance)) break;
    const unbalanced = primal > MOST_IMBALANCE * dual || dual > MOST_IMBALANCE * primal;
    if (unbalanced && step % BALANCE_EVERY === 0 && refactorings++ < MOST_REFACTORINGS) {
      const change = Math.min(10, Math.max(0.1, Math.sqrt(primal / dual)));
      penalty *= change;
      multiplier = multiplier.map((entry) => entry / change);
      solve = yield* hessian.factorWith(filled(size, penalty));
    }
    yield;
  }
  point.moveTo(z);
}
