import {
  type FitContext,
  graphOptions,
  laplacianOptions,
  type OptionsOf,
  option,
  type Rows,
} from '@twinfold/estimator';
import { cachedNeighbors, edgeLengths, graphFromEdges, neighborGraph, weighEdges } from '@twinfold/graphs';
import type { AnyMatrix, CsrMatrix } from '@twinfold/linalg';

export const neighborOptions = {
  ...graphOptions,
  neighbors: { ...graphOptions.neighbors, default: 7 },
  neighborSearch: option.choice(
    'How neighbours are found. LDMDBA is approximate, and much faster on very many rows; "auto" takes it, with a warning, past 100,000 rows of 13 to 64 columns.',
    ['auto', 'exact', 'ldmdba'],
    { default: 'auto' },
  ),
};

export const manifoldGraphOptions = { ...neighborOptions, ...laplacianOptions };

export type GraphOptions = Omit<OptionsOf<typeof manifoldGraphOptions>, 'solver'>;

/** On fewer columns a tree is fast, and on more LDMDBA finds too few true neighbours to be a default. */
const exactSearchIsSlow = ({ rows, columns }: AnyMatrix): boolean => rows > 1e5 && columns > 12 && columns <= 64;

/** The graphs that were given, summed, or else the neighbour graph. */
export async function graphOf(
  { X, side }: Rows,
  options: Pick<GraphOptions, keyof typeof neighborOptions>,
  context: FitContext,
): Promise<CsrMatrix> {
  if (side.graphs?.length) return graphFromEdges(X.rows, side.graphs);
  const hurried = options.neighborSearch === 'auto' && exactSearchIsSlow(X);
  if (hurried)
    context.report.warn(
      `The neighbours of ${X.rows} rows were found approximately. Set neighborSearch to "exact" for the true graph, which takes minutes.`,
    );
  if (!hurried && options.neighborSearch !== 'ldmdba') return (await neighborGraph(X, options, context)).weights;
  return weighEdges(edgeLengths(await cachedNeighbors(X, options.neighbors, context, 'ldmdba')), options).weights;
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
