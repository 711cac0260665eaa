import { indicesWhere, type Steps } from '@twinfold/core';
import type { RowCache } from '@twinfold/kernels/internal';
import { type Scratch, simd } from '@twinfold/linalg/simd';

/**
 * K·δ for the moves δ that the shrunk variables have not yet been told of. A row is added in when it leaves the cache,
 * or when the product is wanted, so that none is computed again for this alone.
 */
export class PendingProduct {
  /** By row of K, what is still to be added in. */
  readonly moves: Float64Array;
  readonly #product: Float64Array;
  readonly #cache: RowCache;

  constructor(scratch: Scratch, cache: RowCache, rows: number) {
    this.moves = new Float64Array(rows);
    this.#product = scratch.zeros(rows);
    this.#cache = cache;
  }

  /** Adds in a row that the cache holds. */
  readonly settle = (row: number): void => {
    if (this.moves[row] === 0) return;
    simd().addScaled(this.#product.byteOffset, this.#cache.row(row).byteOffset, this.moves[row], this.moves.length);
    this.moves[row] = 0;
  };

  /** The whole product: a view, valid until `clear`. */
  *complete(): Steps<Float64Array> {
    const cache = this.#cache;
    const moved = Array.from(indicesWhere(this.moves, (move) => move !== 0));
    // The rows already held go first, before the others push them out.
    const missing = moved.filter((row) => !cache.has(row));
    moved.filter((row) => cache.has(row)).forEach(this.settle);
    for (let from = 0; from < missing.length; from += cache.batch) {
      const batch = missing.slice(from, from + cache.batch);
      cache.load(batch.filter((row) => !cache.has(row)));
      batch.forEach(this.settle);
      yield;
    }
    return this.#product;
  }

  clear(): void {
    this.moves.fill(0);
    this.#product.fill(0);
  }
}
