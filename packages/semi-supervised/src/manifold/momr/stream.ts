import { range, requireMemory, type Steps, TwinfoldError } from '@twinfold/core';
import { type Expansion, expansionShape, kernelSchema, type Shape, stored } from '@twinfold/estimator';
import { kernelMatrix } from '@twinfold/kernels';
import { type AnyMatrix, DenseMatrix, stackRows } from '@twinfold/linalg';
import { PairwiseRows, simd, stepsWithScratch, withScratch } from '@twinfold/linalg/simd';
import * as v from 'valibot';
import { type RoundSettings, RowBuffer } from './buffer.ts';

/** All that is remembered of a stream. The support is the buffer, whatever the kernel. */
export interface Stream extends Expansion {
  support: AnyMatrix;
  weights: DenseMatrix;
  /** Each buffered row's position in the stream, and its class code. */
  positions: Float64Array;
  codes: Int32Array;
  sigma: number;
  /** The number of rows so far. */
  seen: number;
}

export const streamShape: Shape<Stream> = {
  scores: expansionShape.scores,
  schema: v.pipe(
    v.object({
      kernel: kernelSchema,
      support: stored.matrix,
      weights: stored.dense,
      offsets: stored.float64,
      positions: stored.float64,
      codes: stored.int32,
      sigma: v.number(),
      seen: v.number(),
    }),
    v.check(
      ({ support, weights, offsets, positions, codes }) =>
        weights.rows === offsets.length &&
        [weights.columns, positions.length, codes.length].every((count) => count === support.rows),
    ),
  ),
};

/** Rows whose distances to the buffer, and to each other, come from one matrix product. */
const CHUNK = 48;

/** The buffer's Gram matrix passes from one update to the next, but is not worth storing. */
const grams = new WeakMap<Stream, DenseMatrix>();

/** The state after these further rows. The one given is not changed. */
export function advance(
  state: Stream,
  X: AnyMatrix,
  codes: Int32Array,
  settings: RoundSettings & { bufferSize: number },
): Steps<Stream> {
  const { kernel, seen } = state;
  const capacity = Math.min(settings.bufferSize + 1, state.support.rows + X.rows);
  requireMemory(32 * capacity ** 2, `A buffer of ${capacity} rows`, 'Lower bufferSize.');
  return stepsWithScratch(function* (scratch) {
    const buffer = new RowBuffer(scratch, capacity, state.weights.rows);
    const { gram, weights } = buffer;
    restore(buffer, state);
    const room = Math.min(CHUNK, X.rows) * (capacity + CHUNK);
    const [heat, similarities] = [scratch.float64(room), scratch.float64(room)];
    let { support } = state;
    for (let top = 0; top < X.rows; top += CHUNK) {
      const chunk = X.sliceRows(top, top + CHUNK);
      const pool = stackRows([support, chunk]);
      const length = chunk.rows * pool.rows;
      withScratch((inner) => new PairwiseRows(inner, pool, 'distance').compare(chunk, heat));
      if (kernel.name === 'rbf') {
        similarities.set(heat);
        simd().expScaled(0, length, similarities.byteOffset, length, -kernel.gamma);
      } else similarities.set(kernelMatrix(kernel, chunk, pool).data);
      simd().expScaled(0, length, heat.byteOffset, length, -1 / (2 * state.sigma ** 2));

      const inPool = range(capacity);
      for (let k = 0; k < chunk.rows; k++) {
        const last = buffer.count++;
        inPool[last] = support.rows + k;
        buffer.positions[last] = seen + top + k;
        buffer.codes[last] = codes[top + k];
        for (let i = 0, from = k * pool.rows; i <= last; i++) {
          weights[i] = heat[from + inPool[i]];
          gram[last * capacity + i] = gram[i * capacity + last] = similarities[from + inPool[i]];
        }
        buffer.learn(settings);
        if (buffer.count > settings.bufferSize) inPool[buffer.evict(settings.eviction)] = inPool[last];
        if (capacity > 256) yield;
      }
      support = pool.selectRows(inPool.subarray(0, buffer.count));
      yield (top + chunk.rows) / X.rows;
    }
    return snapshot(buffer, { ...state, support, seen: seen + X.rows });
  });
}

function restore(buffer: RowBuffer, state: Stream): void {
  const { kernel, support, weights } = state;
  buffer.count = support.rows;
  if (support.rows === 0) return;
  const gram = grams.get(state) ?? kernelMatrix(kernel, support, support);
  for (let i = 0; i < gram.rows; i++) buffer.gram.set(gram.row(i), i * buffer.capacity);
  for (const [k, alpha] of buffer.alphas.entries()) alpha.set(weights.row(k));
  buffer.positions.set(state.positions);
  buffer.codes.set(state.codes);
}

function snapshot({ count, capacity, gram, alphas, positions, codes }: RowBuffer, rest: Stream): Stream {
  const weights = DenseMatrix.fromRows(alphas.map((alpha) => alpha.subarray(0, count)));
  if (!weights.data.every(Number.isFinite))
    throw new TwinfoldError(
      'numerical-failure',
      'The kernel overflows on these rows. Standardise the columns, or use a milder kernel.',
    );
  const state = { ...rest, weights, positions: positions.slice(0, count), codes: codes.slice(0, count) };
  grams.set(
    state,
    DenseMatrix.fromRows(Array.from({ length: count }, (_, i) => gram.subarray(i * capacity, i * capacity + count))),
  );
  return state;
}
