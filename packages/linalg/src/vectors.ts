import { withScratch } from './simd/scratch.ts';
import { parallel } from './simd/threads.ts';

export function dot(x: Float64Array, y: Float64Array): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i] * y[i];
  return total;
}

export function norm(x: Float64Array): number {
  return Math.sqrt(dot(x, x));
}

/** y += factor·x, in place. */
export function addScaled(y: Float64Array, x: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
  return y;
}

export function filled(length: number, value: number): Float64Array {
  return new Float64Array(length).fill(value);
}

/** exp(factor·x) of every entry, to about one unit in the last place. Results below 5e-308 are 0. */
export function exp(x: Float64Array, factor = 1, out: Float64Array = new Float64Array(x.length)): Float64Array {
  const CHUNK = 4096;
  const BATCH = 32 * CHUNK;
  for (let from = 0; from < x.length; from += BATCH) {
    withScratch((scratch) => {
      const batch = scratch.copy(x.subarray(from, from + BATCH));
      parallel(
        'expScaled',
        Math.ceil(batch.length / CHUNK),
        30 * batch.length,
        CHUNK,
        batch.byteOffset,
        batch.length,
        factor,
      );
      out.set(batch, from);
    });
  }
  return out;
}
