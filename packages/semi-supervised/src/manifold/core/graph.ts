import type { FitContext, OptionsOf, Rows } from '@twinfold/estimator';
import { graphOptions, laplacianOptions, neighborSearchOption } from '@twinfold/estimator/internal';
import { graphFromEdges, neighborGraph } from '@twinfold/graphs';
import type { CsrMatrix } from '@twinfold/linalg';

export const neighborOptions = {
  ...graphOptions,
  neighbors: { ...graphOptions.neighbors, default: 7 },
  neighborSearch: neighborSearchOption,
};

export const manifoldGraphOptions = { ...neighborOptions, ...laplacianOptions };

export type GraphOptions = Omit<OptionsOf<typeof manifoldGraphOptions>, 'solver'>;

/** The graphs that were given, summed, or else the neighbour graph. */
export async function graphOf(
  { X, side }: Rows,
  options: Pick<GraphOptions, keyof typeof neighborOptions>,
  context: FitContext,
): Promise<CsrMatrix> {
  if (side.graphs?.length) return graphFromEdges(X.rows, side.graphs);
  return (await neighborGraph(X, options, context)).weights;
}

/** Keeps what is derived from the Laplacian for the other fits of a search. Given graphs have no name to keep it under. */
export function rememberOnGraph<Value>(
  name: string,
  { side }: Rows,
  { neighbors, neighborSearch, edgeWeight, sigma, normalized }: GraphOptions,
  { cache, searching }: FitContext,
  compute: () => Promise<Value>,
): Promise<Value> {
  if (!searching || side.graphs?.length) return compute();
  return cache.remember(`${name} on ${[neighbors, neighborSearch, edgeWeight, sigma, normalized]}`, compute);
}
