import { indicesWhere } from '@twinfold/core';
import type { BinaryClass, BinaryProblem, FitContext } from '@twinfold/estimator';
import { edgeLengths, type Neighbors, queryNeighbors } from '@twinfold/graphs';
import { cachedNeighbors } from '@twinfold/graphs/internal';

/** The neighbours among all of the problem's rows. Against the rest, one search serves every class. */
export function problemNeighbors(
  problem: BinaryProblem,
  k: number,
  { monitor, cache }: FitContext,
  search?: 'exact' | 'ldmdba',
): Promise<Neighbors> {
  const context = { monitor: monitor.part(0, 0.4), cache: problem.againstRest ? problem.whole.cache : cache };
  return cachedNeighbors(problem.X, k, context, search);
}

/** Each member's degree in the neighbour graph of its class alone; 1 for a lone row. */
export async function classDegrees(
  problem: BinaryProblem,
  own: BinaryClass,
  k: number,
  { monitor }: FitContext,
): Promise<Float64Array> {
  const context = { monitor: monitor.part(0, 0), cache: problem.whole.cache.scope(`class ${own.key}`) };
  const { rowStarts } = edgeLengths(await cachedNeighbors(problem.rowsOf(own), k, context));
  return Float64Array.from(own.members, (_, i) => Math.max(1, rowStarts[i + 1] - rowStarts[i]));
}

/** The positions among `other`'s members of the rows that are among the k nearest of some own row. */
export function facingRows(
  problem: BinaryProblem,
  own: BinaryClass,
  other: BinaryClass,
  k: number,
  { monitor }: FitContext,
): Promise<Int32Array> {
  return problem.whole.cache.remember(`facing/${own.key}/${other.key}/${k}`, async () => {
    const { indices } = await monitor.part(0, 0).run(queryNeighbors, problem.rowsOf(other), problem.rowsOf(own), k);
    const listed = new Set(indices);
    return indicesWhere(other.members, (_, position) => listed.has(position));
  });
}
