import type { FitCache, Monitor } from '@twinfold/core';
import { type AnyMatrix, DenseMatrix } from '@twinfold/linalg';
import { approximateNeighbors } from './approximate.ts';
import { nearestNeighbors } from './exact.ts';
import { ldmdbaNeighbors } from './ldmdba.ts';
import { firstNeighbors, type Neighbors } from './lists.ts';
import { treePays } from './tree.ts';

/** A fit's context. The cache must belong to the rows searched: for any others, pass a `scope` of it. */
export interface SearchContext {
  readonly monitor: Monitor;
  readonly cache: FitCache;
  readonly report?: { warn(message: string): void };
}

/** Where a second, longer list is wanted, a grid is climbing, and most end here. */
const TOP_OF_GRID = 20;

/** Up to here an exact search takes seconds. */
const MOST_EXACT_ROWS = 100_000;

/** Each row's k nearest other rows; by default exact, unless the rows are many and dense. An exact search serves every smaller k from the cache. */
export async function cachedNeighbors(
  X: AnyMatrix,
  k: number,
  { monitor, cache, report }: SearchContext,
  search: 'auto' | 'exact' | 'ldmdba' = 'auto',
): Promise<Neighbors> {
  if (search === 'ldmdba') return cache.remember(`ldmdba ${k}`, () => monitor.run(ldmdbaNeighbors, X, k));
  if (search === 'auto' && X.rows > MOST_EXACT_ROWS && X instanceof DenseMatrix && !treePays(X, X.rows)) {
    const found = await cache.remember(`approximate ${k}`, () => monitor.run(approximateNeighbors, X, k));
    report?.warn(
      `On ${X.rows} rows the neighbour search is approximate; on a sample it found ${(100 * found.recall).toFixed(1)}% of the true neighbours.`,
    );
    return found;
  }
  const known = cache.get<Neighbors>('neighbors');
  if (known && known.k >= Math.min(k, X.rows - 1)) return firstNeighbors(known, k);
  const found = await monitor.run(nearestNeighbors, X, known ? Math.max(k, TOP_OF_GRID) : k);
  return firstNeighbors(cache.set('neighbors', found), k);
}
