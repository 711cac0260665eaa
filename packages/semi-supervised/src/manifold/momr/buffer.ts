import { sum, TwinfoldError } from '@twinfold/core';
import { UNLABELLED } from '@twinfold/estimator';
import { addScaled, cholesky, DenseMatrix, solveCholesky } from '@twinfold/linalg';
import { type Scratch, simd } from '@twinfold/linalg/simd';
import { signOf } from '../../core/signs.ts';

export interface RoundSettings {
  c: number;
  gammaA: number;
  gammaI: number;
  solver: 'auto' | 'fast' | 'exact';
  eviction: 'oldest-unlabeled' | 'oldest' | 'smallest';
}

/** Below this contraction, repeating the explicit step reaches the exact answer sooner than a factorisation does. */
const MOST_CONTRACTION = 0.3;

/** The stored rows' Gram matrix and coefficients, in reusable slots 0 … count − 1. The newest row has the last. */
export class RowBuffer {
  count = 0;
  readonly capacity: number;
  readonly gram: Float64Array;
  /** One list per function. Unused slots hold 0. */
  readonly alphas: Float64Array[];
  /** Each slot's position in the stream. */
  readonly positions: Float64Array;
  readonly codes: Int32Array;
  /** The heat weight between each older row and the newest. */
  readonly weights: Float64Array;
  readonly #values: Float64Array;
  readonly #side: Float64Array;
  readonly #response: Float64Array;

  constructor(scratch: Scratch, capacity: number, functions: number) {
    this.capacity = capacity;
    this.gram = scratch.zeros(capacity * capacity);
    this.alphas = Array.from({ length: functions }, () => scratch.zeros(capacity));
    this.positions = new Float64Array(capacity);
    this.codes = new Int32Array(capacity);
    this.weights = new Float64Array(capacity);
    this.#values = scratch.zeros(capacity);
    this.#side = new Float64Array(capacity);
    this.#response = scratch.zeros(capacity);
  }

  /** One round on the newest row, whose kernel values and weights are in place. */
  learn({ c, gammaA, gammaI, solver }: RoundSettings): void {
    const { gram, capacity, weights, alphas } = this;
    const last = this.count - 1;
    const kernelRow = last * capacity;
    const shrink = 1 + gammaA;
    // The trace of LK, which bounds its eigenvalues.
    let trace = 0;
    for (let i = 0; i < last; i++)
      trace += weights[i] * (gram[i * capacity + i] + gram[kernelRow + last] - 2 * gram[kernelRow + i]);
    const solve = solver === 'exact' ? this.#exactSolver(gammaI, shrink, trace) : undefined;
    for (const alpha of alphas) {
      if (solve) solve(alpha);
      else this.#step(alpha, alpha, gammaI * trace > 1 ? 1 / trace : gammaI, shrink);
    }
    if (this.codes[last] === UNLABELLED) return;

    const response = this.#response.fill(0);
    response[last] = solve ? 1 : 1 / shrink;
    solve?.(response);
    const atNewest = (alpha: Float64Array): number =>
      simd().dot(gram.byteOffset + 8 * kernelRow, alpha.byteOffset, this.count);
    const gain = atNewest(response);
    if (gain <= 1e-12) return;
    for (const [k, alpha] of alphas.entries()) {
      const sign = signOf(this.codes[last], k, alphas.length);
      addScaled(alpha, response, sign * Math.min(c, Math.max(0, (1 - sign * atNewest(alpha)) / gain)));
    }
  }

  /** Drops an older row, moves the newest into its slot and returns that slot. */
  evict(eviction: RoundSettings['eviction']): number {
    const { gram, capacity, positions, codes, alphas } = this;
    const last = --this.count;
    let [slot, least] = [0, Infinity];
    for (let i = 0; i < last; i++) {
      let worth = eviction === 'oldest-unlabeled' && codes[i] !== UNLABELLED ? 1 : 0;
      if (eviction === 'smallest') for (const alpha of alphas) worth += Math.abs(alpha[i]);
      if (worth > least || (worth === least && positions[i] > positions[slot])) continue;
      slot = i;
      least = worth;
    }
    gram.copyWithin(slot * capacity, last * capacity, last * capacity + last);
    gram[slot * capacity + slot] = gram[last * capacity + last];
    for (let i = 0; i < last; i++) gram[i * capacity + slot] = gram[slot * capacity + i];
    for (const list of [positions, codes, ...alphas]) {
      list[slot] = list[last];
      list[last] = 0;
    }
    return slot;
  }

  /** K·x */
  #multiply(x: Float64Array): Float64Array {
    simd().rowDots(
      0,
      this.count,
      this.#values.byteOffset,
      this.gram.byteOffset,
      this.count,
      this.capacity,
      x.byteOffset,
    );
    return this.#values;
  }

  /** x ← (side − rate·LK·x)/shrink, where L is the Laplacian of the star around the newest row. */
  #step(x: Float64Array, side: Float64Array, rate: number, shrink: number): void {
    const { weights } = this;
    const last = this.count - 1;
    const values = rate > 0 ? this.#multiply(x) : this.#values;
    let total = 0;
    for (let i = 0; i < last; i++) {
      const flow = rate * weights[i] * (values[i] - values[last]);
      total += flow;
      const next = (side[i] - flow) / shrink;
      // A coefficient that decays for a million rows would turn subnormal, and slow every product down.
      x[i] = Math.abs(next) < 1e-200 ? 0 : next;
    }
    x[last] = (side[last] + total) / shrink;
  }

  /** Overwrites x with (shrink·I + gammaI·LK)⁻¹x. */
  #exactSolver(gammaI: number, shrink: number, trace: number): (x: Float64Array) => void {
    const contraction = Math.abs(gammaI * trace) / shrink;
    if (contraction < MOST_CONTRACTION) {
      const repeats = 2 + Math.ceil(Math.log(1e-15) / Math.log(contraction));
      return (x) => {
        this.#side.set(x);
        for (let done = 0; done < repeats; done++) this.#step(x, this.#side, gammaI, shrink);
      };
    }
    // With L = EᵀE, Woodbury's identity leaves the positive definite shrink·I + gammaI·EKEᵀ.
    const { gram, capacity } = this;
    const last = this.count - 1;
    const roots = this.weights.subarray(0, last).map((weight) => Math.sqrt(gammaI * weight));
    const newest = gram.subarray(last * capacity);
    const system = DenseMatrix.fromFunction(
      last,
      last,
      (i, j) => roots[i] * roots[j] * (gram[i * capacity + j] - newest[i] - newest[j] + newest[last]),
    );
    const factor = cholesky(system, shrink);
    if (!factor)
      throw new TwinfoldError(
        'numerical-failure',
        'The exact round has no solution under this kernel. Standardise the columns, or use solver "fast".',
      );
    return (x) => {
      const values = this.#multiply(x);
      const flows = solveCholesky(
        factor,
        roots.map((root, i) => root * (values[i] - values[last])),
      ).map((entry, i) => entry * roots[i]);
      for (let i = 0; i < last; i++) x[i] = (x[i] - flows[i]) / shrink;
      x[last] = (x[last] + sum(flows)) / shrink;
    };
  }
}
