import { range } from './lists.ts';

/** Seeded random numbers (sfc32): the same sequence on every platform. */
export class Random {
  readonly #state: Int32Array;

  constructor(seed = 0) {
    this.#state = Int32Array.of(0x9e3779b9, seed, Math.floor(seed / 2 ** 32), 1);
    for (let i = 0; i < 15; i++) this.uint32();
  }

  uint32(): number {
    const state = this.#state;
    const result = state[0] + state[1] + state[3]++;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return result >>> 0;
  }

  /** Uniform between `low` and `high`, both excluded. */
  uniform(low = 0, high = 1): number {
    return low + ((high - low) * (this.uint32() + 0.5)) / 2 ** 32;
  }

  /** One of 0 … count − 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** Shuffles in place. */
  shuffle<List extends { length: number; [index: number]: unknown }>(list: List): List {
    for (let i = list.length - 1; i > 0; i--) {
      const j = this.integer(i + 1);
      const held = list[i];
      list[i] = list[j];
      list[j] = held;
    }
    return list;
  }

  /** `count` distinct numbers below `population` (all, if there are fewer), ascending. */
  sample(population: number, count: number): Int32Array {
    return this.shuffle(range(population)).slice(0, count).sort();
  }
}
