import type { Scratch } from '@twinfold/linalg/simd';
import type { RowSource } from './row-source.ts';

const ABSENT = -1;

/** The recently used rows of a `RowSource`, in scratch memory, within a byte budget. */
export class RowCache {
  readonly batch: number;
  readonly #size: number;
  readonly #compute: ReturnType<RowSource['open']>;
  readonly #slots: Float64Array;
  readonly #staging: Float64Array;
  readonly #slotOf: Int32Array;
  readonly #rowIn: Int32Array;
  readonly #lastUse: Float64Array;
  #filled = 0;
  #clock = 0;

  constructor(scratch: Scratch, source: RowSource, bytes = 2 ** 28) {
    const size = source.diagonal.length;
    // Room for a batch beside the row used last, which the caller may still be reading.
    const capacity = Math.max(2, Math.min(size, Math.floor(bytes / (8 * size))));
    this.batch = Math.min(source.batch ?? 1, capacity - 1);
    this.#size = size;
    this.#compute = source.open(scratch);
    this.#staging = scratch.float64(this.batch * size);
    this.#slots = scratch.float64(capacity * size);
    this.#slotOf = new Int32Array(size).fill(ABSENT);
    this.#rowIn = new Int32Array(capacity);
    this.#lastUse = new Float64Array(capacity);
  }

  has(row: number): boolean {
    return this.#slotOf[row] !== ABSENT;
  }

  /** Where the row lies in scratch memory. It stays there at least through the next `load`. */
  address(row: number): number {
    if (!this.has(row)) this.load([row]);
    const slot = this.#slotOf[row];
    this.#lastUse[slot] = ++this.#clock;
    return this.#slots.byteOffset + 8 * slot * this.#size;
  }

  /** An entry of a row that is held. */
  entry(row: number, column: number): number {
    return this.#slots[this.#slotOf[row] * this.#size + column];
  }

  /** Computes up to `batch` distinct rows that are not yet held. */
  load(rows: readonly number[]): void {
    const size = this.#size;
    const inPlace = this.#filled + rows.length <= this.#rowIn.length;
    this.#compute(
      rows,
      inPlace ? this.#slots.subarray(this.#filled * size, (this.#filled + rows.length) * size) : this.#staging,
    );
    for (const [k, row] of rows.entries()) {
      const slot = this.#filled < this.#rowIn.length ? this.#filled++ : this.#evict();
      if (!inPlace) this.#slots.set(this.#staging.subarray(k * size, (k + 1) * size), slot * size);
      this.#slotOf[row] = slot;
      this.#rowIn[slot] = row;
      this.#lastUse[slot] = ++this.#clock;
    }
  }

  #evict(): number {
    const lastUse = this.#lastUse;
    let oldest = 0;
    for (let slot = 1; slot < lastUse.length; slot++) if (lastUse[slot] < lastUse[oldest]) oldest = slot;
    this.#slotOf[this.#rowIn[oldest]] = ABSENT;
    return oldest;
  }
}
