import { describeValue, requireMemory, type Steps, TwinfoldError } from '@twinfold/core';
import { parallel, type Scratch, stepsWithScratch } from '@twinfold/linalg/simd';

/** Row i's neighbours are the entries i·k … i·k + k − 1, nearest first; ties go to the lower index. */
export interface Neighbors {
  readonly rows: number;
  /** The count asked for, or all that there are if that is fewer. */
  readonly k: number;
  readonly indices: Int32Array;
  /** Euclidean, not squared. */
  readonly distances: Float64Array;
}

/** The lists that a search fills, as the routines take them. */
export type Heaps = readonly [squares: number, indices: number, k: number];

/** Runs a search on empty lists for `rows` rows, each of which has `available` candidates, and sorts what it found. */
export function collectNeighbors(
  rows: number,
  wanted: number,
  available: number,
  search: (scratch: Scratch, heaps: Heaps) => Steps<void>,
): Steps<Neighbors> {
  if (!Number.isInteger(wanted) || wanted < 1) {
    throw new TwinfoldError(
      'invalid-option',
      `neighbors must be a whole number of at least 1, not ${describeValue(wanted)}.`,
    );
  }
  const k = Math.max(0, Math.min(wanted, available));
  requireMemory(24 * rows * k, `A list of ${k} neighbours for each of ${rows} rows`, 'Lower neighbors.');
  return stepsWithScratch(function* (scratch) {
    const distances = scratch.float64(rows * k).fill(Infinity);
    const indices = scratch.int32(rows * k).fill(2 ** 31 - 1);
    const heaps = [distances.byteOffset, indices.byteOffset, k] as const;
    if (rows * k > 0) {
      yield* search(scratch, heaps);
      parallel('sortNearest', Math.ceil(rows / 256), 100 * rows * k, 256, ...heaps, rows);
    }
    return { rows, k, indices: indices.slice(), distances: distances.slice() };
  });
}

/** The nearest `count` of each list. */
export function firstNeighbors(neighbors: Neighbors, count: number): Neighbors {
  const { rows, k } = neighbors;
  if (count >= k) return neighbors;
  const indices = new Int32Array(rows * count);
  const distances = new Float64Array(rows * count);
  for (let i = 0, to = 0; i < rows; i++) {
    for (let from = i * k; from < i * k + count; from++, to++) {
      indices[to] = neighbors.indices[from];
      distances[to] = neighbors.distances[from];
    }
  }
  return { rows, k: count, indices, distances };
}
