import type { FitCache, Monitor } from '@twinfold/core';
import type { AnyMatrix } from '@twinfold/linalg';
import { nearestNeighbors } from './exact.ts';
import { ldmdbaNeighbors } from './ldmdba.ts';
import { firstNeighbors, type Neighbors } from './lists.ts';

/** A fit's context. The cache must belong to the rows searched: for any others, pass a `scope` of it. */
export interface SearchContext {
  readonly monitor: Monitor;
  readonly cache: FitCache;
}

/** Where a second, longer list is wanted, a grid is climbing, and most end here. */
const TOP_OF_GRID = 20;

/** Each row's k nearest other rows. An exact search serves every smaller k from the cache. */
export async function cachedNeighbors(
  X: AnyMatrix,
  k: number,
  { monitor, cache }: SearchContext,
  search: 'exact' | 'ldmdba' = 'exact',
): Promise<Neighbors> {
  if (search === 'ldmdba') return cache.remember(`ldmdba ${k}`, () => monitor.run(ldmdbaNeighbors, X, k));
  const known = cache.get<Neighbors>('neighbors');
  if (known && known.k >= Math.min(k, X.rows - 1)) return firstNeighbors(known, k);
  const found = await monitor.run(nearestNeighbors, X, known ? Math.max(k, TOP_OF_GRID) : k);
  return firstNeighbors(cache.set('neighbors', found), k);
}
