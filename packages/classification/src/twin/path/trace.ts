import type { Steps } from '@twinfold/core';
import type { DenseMatrix } from '@twinfold/linalg';
import { type Scratch, simd } from '@twinfold/linalg/simd';
import type { Hessian } from '@twinfold/solvers';
import { Elbow } from './elbow.ts';

/** A point of the path. `alpha` is a view that the next step changes. */
export type KnotListener = (lambda: number, alpha: Float64Array) => Steps<void>;

/** `finished`: no slack is left, so the plane is the same for every smaller λ. `floor`: lambdaMin was reached. */
export type PathEnd = 'finished' | 'floor' | 'cap' | 'singular';

/** Events between two fresh computations of the margins, which are otherwise updated. */
const REFRESH_EVERY = 16;

/** Q in scratch memory: its entries, and `multiply`, which sets out = Qx − offset and skips the zeros of x. */
function resident(
  scratch: Scratch,
  hessian: Hessian<DenseMatrix>,
): {
  size: number;
  entry(i: number, j: number): number;
  multiply(out: Float64Array, x: Float64Array, offset: number): void;
} {
  const factored = 'factor' in hessian;
  const { rows: size, columns, data } = factored ? hessian.factor : hessian.matrix;
  const rows = scratch.copy(data).byteOffset;
  const combined = scratch.float64(columns);
  return {
    size,
    entry: (i, j) =>
      factored ? simd().dot(rows + 8 * i * columns, rows + 8 * j * columns, columns) : data[i * size + j],
    multiply(out, x, offset) {
      simd().addWeightedRows((factored ? combined : out).fill(0).byteOffset, rows, size, columns, x.byteOffset);
      if (factored) simd().rowDots(0, size, out.byteOffset, rows, size, columns, combined.byteOffset);
      for (let j = 0; j < size; j++) out[j] -= offset;
    },
  };
}

/**
 * Follows the solution of min ½αᵀQα − λΣα, 0 ≤ α ≤ 1, as λ falls. With ρ = Qα − λ, a row has α = 1 and ρ ≤ 0, or α = 0
 * and ρ ≥ 0, or lies on the elbow, where ρ = 0. Lowering λ by t gives α − tθ and ρ − tσ, until one row changes its set.
 */
export function* tracePath(
  scratch: Scratch,
  hessian: Hessian<DenseMatrix>,
  { lambdaMin, maxEvents }: { lambdaMin: number; maxEvents: number },
  onKnot: KnotListener,
): Steps<{ end: PathEnd; events: number }> {
  const { size, entry, multiply } = resident(scratch, hessian);
  const [alpha, rho, theta, sigma] = [1, 0, 0, 0].map((value) => scratch.float64(size).fill(value));
  const elbow = new Elbow(entry);
  const onElbow = new Uint8Array(size);
  multiply(rho, alpha, 0);
  let lambda = rho.reduce((most, value) => Math.max(most, value), Number.MIN_VALUE);

  for (let events = 0, lastKnot = Infinity; ; events++) {
    if (events % REFRESH_EVERY === 0) {
      multiply(rho, alpha, lambda);
      yield;
    }
    if (lambda < lastKnot * (1 - 1e-10)) {
      yield* onKnot(lambda, alpha);
      lastKnot = lambda;
    }
    if (!hasSlack(rho, onElbow, lambda)) return { end: 'finished', events };
    if (lambda <= lambdaMin) return { end: 'floor', events };
    if (events >= maxEvents) return { end: 'cap', events };

    theta.fill(0);
    let steepest = 0;
    for (const [k, slope] of elbow.direction().entries()) {
      theta[elbow.rows[k]] = slope;
      steepest = Math.max(steepest, Math.abs(slope));
    }
    multiply(sigma, theta, 1);

    let step = Infinity;
    let mover = -1;
    for (let j = 0; j < size; j++) {
      let reach = Infinity;
      if (onElbow[j]) {
        if (Math.abs(theta[j]) > 1e-12 * steepest) reach = (theta[j] > 0 ? alpha[j] : alpha[j] - 1) / theta[j];
      } else if (alpha[j] === 1 ? sigma[j] < -1e-9 : sigma[j] > 1e-9) reach = rho[j] / sigma[j];
      if (reach >= step || step === 0) continue;
      step = reach < 1e-12 * lambda ? 0 : reach;
      mover = j;
    }

    const last = lambda - step <= lambdaMin;
    if (last) step = lambda - lambdaMin;
    lambda = last ? lambdaMin : lambda - step;
    for (const j of elbow.rows) alpha[j] = Math.min(1, Math.max(0, alpha[j] - step * theta[j]));
    simd().addScaled(rho.byteOffset, sigma.byteOffset, -step, size);
    if (last) continue;
    if (onElbow[mover]) {
      alpha[mover] = theta[mover] > 0 ? 0 : 1;
      elbow.remove(mover);
    } else if (!elbow.add(mover)) return { end: 'singular', events };
    onElbow[mover] ^= 1;
  }
}

/** Rows on the elbow have no slack, whatever rounding says. */
function hasSlack(rho: Float64Array, onElbow: Uint8Array, lambda: number): boolean {
  for (let j = 0; j < rho.length; j++) if (rho[j] < -1e-9 * lambda && !onElbow[j]) return true;
  return false;
}
