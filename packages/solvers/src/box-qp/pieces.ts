import { indicesWhere, type Steps } from '@twinfold/core';
import { concatenate } from '@twinfold/linalg';
import type { CheckedBoxQp } from './problem.ts';
import type { ShiftedHessian, Solve } from './shifted-solve.ts';

/**
 * The variables of a box QP as a smooth solver sees them. Fixed ones are left out, and one whose |x| has its kink
 * inside the box is the sum of two pieces: one above 0, and one, listed after all the others, below.
 */
export class Pieces {
  readonly free: Int32Array;
  /** The variable of each piece. */
  readonly owners: Int32Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly #problem: CheckedBoxQp;
  /** The positions in `free` of the variables that have two pieces. */
  readonly #split: Int32Array;

  constructor(problem: CheckedBoxQp) {
    const { lower, upper, absolute } = problem;
    const kinked = (i: number): boolean => absolute[i] > 0 && lower[i] < 0 && upper[i] > 0;
    const free = indicesWhere(lower, (bound, i) => bound < upper[i]);
    this.#problem = problem;
    this.#split = indicesWhere(free, kinked);
    this.free = free;
    this.owners = concatenate(Int32Array, [free, free.filter(kinked)]);
    this.lower = Float64Array.from(this.owners, (i, k) => (k < free.length && kinked(i) ? 0 : lower[i]));
    this.upper = Float64Array.from(this.owners, (i, k) => (k < free.length ? upper[i] : 0));
  }

  /** The point whose pieces have these values. */
  join(value: (piece: number) => number): Float64Array {
    const { owners, free } = this;
    const x = this.#problem.lower.slice();
    for (let k = 0; k < owners.length; k++) x[owners[k]] = value(k) + (k < free.length ? 0 : x[owners[k]]);
    return x;
  }

  /** Each piece's slope, given the gradient of the smooth part. */
  gradient(smooth: Float64Array): Float64Array {
    const { absolute } = this.#problem;
    return this.upper.map((bound, k) => smooth[this.owners[k]] + (bound > 0 ? 1 : -1) * absolute[this.owners[k]]);
  }

  /** Solves with the pieces' Hessian + diag(shift). Two pieces share a row of Q, so they are eliminated to one unknown. */
  *factor(hessian: ShiftedHessian, shift: Float64Array): Steps<Solve | undefined> {
    const count = this.free.length;
    const pairs = Array.from(this.#split, (first, k) => [first, count + k, shift[first] + shift[count + k]]);
    const merged = shift.slice(0, count);
    for (const [first, second, total] of pairs) merged[first] *= shift[second] / total;
    const solve = yield* hessian.factorWith(merged);
    if (!solve) return undefined;
    return (side) => {
      const mergedSide = side.slice(0, count);
      for (const [first, second, total] of pairs)
        mergedSide[first] = (shift[second] * side[first] + shift[first] * side[second]) / total;
      const move = new Float64Array(side.length);
      move.set(solve(mergedSide));
      for (const [first, second, total] of pairs) {
        move[second] = (side[second] - side[first] + shift[first] * move[first]) / total;
        move[first] = (side[first] - side[second] + shift[second] * move[first]) / total;
      }
      return move;
    };
  }
}
