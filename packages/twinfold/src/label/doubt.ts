import { argMax, indicesWhere, type Monitor, mean, pick, range } from '@twinfold/core';
import { type Neighbors, queryNeighbors } from '@twinfold/graphs';
import { type AnyMatrix, filled, squaredDistances } from '@twinfold/linalg';

const NEIGHBORS = 10;
const SHORTLIST_PER_ROW = 20;

/**
 * For numbers: the chance that each value is within `tolerance` of the truth. Held-out errors are taken to have one
 * distribution, times a scale that is half their overall mean and half their mean on the nearest tested rows.
 */
export async function chanceOfBeingClose(
  X: AnyMatrix,
  tested: readonly number[],
  residuals: readonly number[],
  tolerance: number,
  monitor: Monitor,
): Promise<Float64Array> {
  const sizes = Float64Array.from(residuals, Math.abs);
  const overall = mean(sizes);
  if (overall === 0) return filled(X.rows, sizes.length / (sizes.length + 1));
  const { k, indices }: Neighbors = await monitor.run(queryNeighbors, X.selectRows(tested), X, NEIGHBORS + 1);
  const placeOf = new Map(tested.map((row, place) => [row, place]));
  const scales = new Float64Array(X.rows).map((_, row) => {
    const near = indices.subarray(row * k, (row + 1) * k).filter((place) => place !== placeOf.get(row));
    return near.length > 0 ? (overall + mean(pick(sizes, near.subarray(0, NEIGHBORS)))) / 2 : overall;
  });
  const ratios = sizes.map((size, place) => size / scales[tested[place]]).sort();
  return scales.map((scale) => countUpTo(ratios, tolerance / scale) / (ratios.length + 1));
}

function countUpTo(ascending: Float64Array, limit: number): number {
  let low = 0;
  for (let high = ascending.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Doubtful rows that are unlike each other: each maximises its doubt times its distance from those before it. */
export async function rowsToAskAbout(
  confidence: Float64Array,
  inferred: readonly boolean[],
  count: number,
  rowsOf: (rows: Int32Array) => Promise<AnyMatrix>,
  monitor: Monitor,
): Promise<number[]> {
  const shortlist = indicesWhere(inferred, Boolean)
    .sort((a, b) => confidence[a] - confidence[b] || a - b)
    .slice(0, Math.max(count, Math.min(2000, SHORTLIST_PER_ROW * count)));
  if (count === 0 || shortlist.length === 0) return [];
  const X = await rowsOf(shortlist);
  const gaps = filled(X.rows, Number.MAX_VALUE);
  const chosen: number[] = [];
  for (let next = 0; chosen.length < Math.min(count, X.rows); ) {
    chosen.push(shortlist[next]);
    const squares = squaredDistances(X, X.sliceRows(next, next + 1)).data;
    for (const i of range(X.rows)) gaps[i] = i === next ? -1 : Math.min(gaps[i], Math.sqrt(squares[i]));
    next = argMax(gaps.map((gap, i) => (gap < 0 ? -1 : gap * (1 - confidence[shortlist[i]]))));
    await monitor.checkpoint();
  }
  return chosen;
}
