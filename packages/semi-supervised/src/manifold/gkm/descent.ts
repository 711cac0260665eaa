import { mean } from '@twinfold/core';
import { addScaled, type DenseMatrix } from '@twinfold/linalg';
import type { Draws } from './draws.ts';
import type { Loss } from './losses.ts';

export interface Objective {
  loss: Loss;
  c: number;
  gammaI: number;
  smoothnessPower: number;
}

/** The rows that a run of steps touches. */
export interface Window {
  rows: Int32Array;
  gram: DenseMatrix;
  /** The draws, with positions in `rows` for row numbers. */
  draws: Draws;
}

/** Below this the scale is folded into the coefficients, before the average loses digits. */
const LEAST_SCALE = 1e-4;

/**
 * Projected stochastic subgradient descent for one function. Every step shrinks all of α and moves the average, so both
 * are held lazily: α = scale·raw, and Σ step·α = settled + weight·raw. A step then touches only three coefficients.
 */
export class Descent {
  readonly raw: Float64Array;
  /** Other lists that are linear in `raw`, to be rescaled with it. */
  readonly images: Float64Array[] = [];
  readonly #settled: Float64Array;
  readonly #objective: Objective;
  readonly #targets: Float64Array;
  /** The minimiser has ‖f‖² ≤ 2·J(0). */
  readonly #limit: number;
  #scale = 1;
  #weight = 0;
  #squaredNorm = 0;
  #steps = 0;

  constructor(size: number, targets: Float64Array, objective: Objective) {
    this.raw = new Float64Array(size);
    this.#settled = new Float64Array(size);
    this.#objective = objective;
    this.#targets = targets;
    this.#limit = 2 * objective.c * mean(targets.map((target) => objective.loss.value(0, target)));
  }

  /** `values` is K·raw on the window's rows, and is kept up to date. Returns the change in `raw` on those rows. */
  run(window: Window, values: Float64Array): Float64Array {
    const { loss, c, gammaI, smoothnessPower } = this.#objective;
    const { picks, rows, weights } = window.draws;
    const changes = new Float64Array(values.length);
    for (let k = 0; k < picks.length; k++) {
      const rate = 2 / (++this.#steps + 1);
      const [i, u, v] = [rows[3 * k], rows[3 * k + 1], rows[3 * k + 2]];
      const difference = this.#scale * (values[u] - values[v]);
      const steepness = smoothnessPower === 1 ? 1 : smoothnessPower * Math.abs(difference) ** (smoothnessPower - 1);
      // The projection undoes any longer step, and its square must not overflow.
      const pull = Math.sign(difference) * Math.min(1e100, rate * gammaI * weights[k] * Math.min(1e100, steepness));
      const push = rate * c * loss.slope(this.#scale * values[i], this.#targets[picks[k]]);
      if (this.#steps > 1) this.#shrink(1 - rate, values, changes);
      this.#add(i, -push, window, values, changes);
      this.#add(u, -pull, window, values, changes);
      this.#add(v, pull, window, values, changes);
      if (this.#squaredNorm > this.#limit) this.#shrink(Math.sqrt(this.#limit / this.#squaredNorm), values, changes);
      this.#weight += this.#steps * this.#scale;
    }
    return changes;
  }

  /** The mean of α over the steps, each weighted by its number. */
  average(): Float64Array {
    const total = (this.#steps * (this.#steps + 1)) / 2;
    return this.raw.map((entry, i) => (this.#settled[i] + this.#weight * entry) / total);
  }

  #add(at: number, amount: number, { rows, gram }: Window, values: Float64Array, changes: Float64Array): void {
    if (amount === 0) return;
    const { data, columns } = gram;
    const change = amount / this.#scale;
    this.#squaredNorm += amount * (2 * this.#scale * values[at] + amount * data[at * columns + at]);
    this.raw[rows[at]] += change;
    this.#settled[rows[at]] -= this.#weight * change;
    changes[at] += change;
    for (let j = 0, from = at * columns; j < columns; j++) values[j] += change * data[from + j];
  }

  #shrink(factor: number, values: Float64Array, changes: Float64Array): void {
    this.#squaredNorm *= factor * factor;
    this.#scale *= factor;
    if (this.#scale >= LEAST_SCALE) return;
    const scale = this.#scale;
    addScaled(this.#settled, this.raw, this.#weight);
    for (const list of [this.raw, values, changes, ...this.images])
      for (let i = 0; i < list.length; i++) list[i] *= scale;
    [this.#scale, this.#weight] = [1, 0];
  }
}
