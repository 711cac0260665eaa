import type { Scratch } from '@twinfold/linalg/simd';
import type { RowSource } from './row-source.ts';

const ABSENT = -1;

/** The latest rows of a `RowSource`, in scratch memory, within a byte budget. A ring, so that a batch is computed in place. */
export class RowCache {
  readonly batch: number;
  readonly #size: number;
  readonly #compute: ReturnType<RowSource['open']>;
  readonly #slots: Float64Array;
  readonly #slotOf: Int32Array;
  readonly #rowIn: Int32Array;
  #next = 0;
  #lastUsed = ABSENT;

  constructor(scratch: Scratch, source: RowSource, bytes = 2 ** 29) {
    const size = source.diagonal.length;
    const capacity = Math.max(2, Math.min(size, Math.floor(bytes / (8 * size))));
    // There must be room for a batch on one side of the row used last, which the caller may still be reading.
    this.batch = Math.min(source.batch ?? 1, capacity >> 1);
    this.#size = size;
    this.#compute = source.open(scratch);
    this.#slots = scratch.float64(capacity * size);
    this.#slotOf = new Int32Array(size).fill(ABSENT);
    this.#rowIn = new Int32Array(capacity).fill(ABSENT);
  }

  has(row: number): boolean {
    return this.#slotOf[row] !== ABSENT;
  }

  /** Where a row that is held lies in scratch memory. It stays there at least through the next `load`. */
  address(row: number): number {
    this.#lastUsed = this.#slotOf[row];
    return this.#slots.byteOffset + 8 * this.#lastUsed * this.#size;
  }

  /** A view of a row that is held. */
  row(row: number): Float64Array {
    return this.#slots.subarray(this.#slotOf[row] * this.#size, (this.#slotOf[row] + 1) * this.#size);
  }

  /** An entry of a row that is held. */
  entry(row: number, column: number): number {
    return this.#slots[this.#slotOf[row] * this.#size + column];
  }

  /** Computes up to `batch` distinct rows that are not yet held. `leaving` gets a last look at each row that makes way. */
  load(rows: readonly number[], leaving?: (row: number) => void): void {
    if (rows.length === 0) return;
    const first = this.#roomFor(rows.length);
    this.#next = first + rows.length;
    for (const [k, row] of rows.entries()) {
      const old = this.#rowIn[first + k];
      if (old !== ABSENT) {
        leaving?.(old);
        this.#slotOf[old] = ABSENT;
      }
      this.#slotOf[row] = first + k;
      this.#rowIn[first + k] = row;
    }
    this.#compute(rows, this.#slots.subarray(first * this.#size, this.#next * this.#size));
  }

  #roomFor(count: number): number {
    for (let first = this.#next; ; first = this.#lastUsed + 1) {
      if (first + count > this.#rowIn.length) first = 0;
      if (this.#lastUsed < first || this.#lastUsed >= first + count) return first;
    }
  }
}
