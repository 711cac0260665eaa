import { indicesWhere, pick, range, sum } from '@twinfold/core';
import type { FitContext, Rows } from '@twinfold/estimator';
import { type EdgeWeighting, graphFromEdges, neighborGraph } from '@twinfold/graphs';
import { cachedNeighbors } from '@twinfold/graphs/internal';
import { type AnyMatrix, CsrMatrix, concatenate, filled } from '@twinfold/linalg';

export interface Regions {
  /** Regions × rows: P(row | region), equal among the members. A region may be empty. */
  members: CsrMatrix;
  /** They sum to 1, and are 0 on empty regions. */
  weights: Float64Array;
}

export interface RegionOptions extends EdgeWeighting {
  regions: 'neighbors' | 'edges' | 'features';
  neighbors: number;
}

export async function buildRegions({ X, side }: Rows, options: RegionOptions, context: FitContext): Promise<Regions> {
  if (options.regions === 'features') return weighRegions(nonZeroPattern(X).transpose());
  if (options.regions === 'neighbors') {
    const { k, indices } = await cachedNeighbors(X, options.neighbors, context);
    const centres = range(X.rows);
    const regionOf = concatenate(Int32Array, [centres, indices.map((_, at) => at / k)]);
    return weighRegions(pattern(X.rows, X.rows, regionOf, concatenate(Int32Array, [centres, indices])));
  }
  const graph = side.graphs?.length
    ? graphFromEdges(X.rows, side.graphs)
    : (await neighborGraph(X, options, context)).weights;
  const from = graph.rowIndices();
  const edges = indicesWhere(graph.columnIndices, (to, at) => from[at] < to);
  const regionOf = concatenate(Int32Array, [range(edges.length), range(edges.length)]);
  const ends = concatenate(Int32Array, [pick(from, edges), pick(graph.columnIndices, edges)]);
  return weighRegions(pattern(edges.length, X.rows, regionOf, ends), pick(graph.values, edges));
}

const pattern = (rows: number, columns: number, rowOf: Int32Array, columnOf: Int32Array): CsrMatrix =>
  CsrMatrix.fromEntries(rows, columns, rowOf, columnOf, filled(rowOf.length, 1));

/** 1 wherever X is not 0. */
export function nonZeroPattern(X: AnyMatrix): CsrMatrix {
  const sparse = CsrMatrix.from(X);
  const kept = indicesWhere(sparse.values, (value) => value !== 0);
  return pattern(X.rows, X.columns, pick(sparse.rowIndices(), kept), pick(sparse.columnIndices, kept));
}

function weighRegions(membership: CsrMatrix, given?: Float64Array): Regions {
  const sizes = membership.squaredRowNorms();
  const weights = given ?? sizes.map(Math.sign);
  const total = sum(weights) || 1;
  return {
    members: membership.scaleRows(sizes.map((size) => 1 / size)),
    weights: weights.map((weight) => weight / total),
  };
}
