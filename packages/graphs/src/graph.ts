// A graph is a symmetric `CsrMatrix` without a diagonal. Every stored entry is an edge, even one of length 0.
import { indicesWhere, mean, pick, TwinfoldError } from '@twinfold/core';
import { type AnyMatrix, CsrMatrix, exp, filled } from '@twinfold/linalg';
import { cachedNeighbors, type SearchContext } from './neighbors/cached.ts';
import type { Neighbors } from './neighbors/lists.ts';

/** Keeps an outlier attached to its neighbours. */
const LEAST_HEAT = 1e-8;

export interface EdgeWeighting {
  readonly edgeWeight: 'binary' | 'heat';
  /** By default the mean edge length. */
  readonly sigma?: number;
}

export interface WeightedGraph {
  readonly weights: CsrMatrix;
  /** The one given, or the mean edge length. */
  readonly sigma: number;
}

/** The Euclidean lengths of the edges i–j where either row lists the other. */
export function edgeLengths({ rows, k, indices, distances }: Neighbors): CsrMatrix {
  // Who lists each row, by a counting sort.
  const listedFrom = new Int32Array(rows + 1);
  for (let at = 0; at < indices.length; at++) listedFrom[indices[at] + 1]++;
  for (let i = 0; i < rows; i++) listedFrom[i + 1] += listedFrom[i];
  const next = listedFrom.slice();
  const listings = new Int32Array(indices.length);
  for (let at = 0; at < indices.length; at++) listings[next[indices[at]]++] = at;

  const lastSeenBy = new Int32Array(rows);
  const eachEdge = (visit: (i: number, j: number, at: number) => void): void => {
    lastSeenBy.fill(-1);
    for (let i = 0; i < rows; i++) {
      for (let at = i * k; at < (i + 1) * k; at++) {
        lastSeenBy[indices[at]] = i;
        visit(i, indices[at], at);
      }
      for (let place = listedFrom[i]; place < listedFrom[i + 1]; place++) {
        const j = Math.floor(listings[place] / k);
        if (lastSeenBy[j] !== i) visit(i, j, listings[place]);
      }
    }
  };
  const starts = new Int32Array(rows + 1);
  eachEdge((i) => starts[i + 1]++);
  for (let i = 0; i < rows; i++) starts[i + 1] += starts[i];
  // Filing each edge under its far end leaves every row sorted, and the graph is symmetric.
  next.set(starts);
  const ends = new Int32Array(starts[rows]);
  const lengths = new Float64Array(ends.length);
  eachEdge((i, j, at) => {
    ends[next[j]] = i;
    lengths[next[j]++] = distances[at];
  });
  return new CsrMatrix(rows, rows, starts, ends, lengths);
}

/** Weights of 1, or max(1e-8, exp(−length²/(2·sigma²))); 1 if sigma is 0. */
export function weighEdges(lengths: CsrMatrix, { edgeWeight, sigma: given }: EdgeWeighting): WeightedGraph {
  const { values } = lengths;
  const sigma = given ?? (values.length > 0 ? mean(values) : 0);
  const weights = filled(values.length, 1);
  if (edgeWeight === 'heat' && sigma > 0) {
    for (let at = 0; at < values.length; at++) weights[at] = Math.min((values[at] / sigma) ** 2, 100);
    exp(weights, -0.5, weights);
    for (let at = 0; at < values.length; at++) weights[at] = Math.max(weights[at], LEAST_HEAT);
  }
  return { weights: lengths.withValues(weights), sigma };
}

/** The weighted graph that joins each row to its `neighbors` nearest, through the fit's cache. */
export async function neighborGraph(
  X: AnyMatrix,
  options: EdgeWeighting & { readonly neighbors: number; readonly neighborSearch?: 'auto' | 'exact' },
  context: SearchContext,
): Promise<WeightedGraph> {
  const { neighbors, neighborSearch = 'auto' } = options;
  // Every fit that takes the cached graph must hear what its search had to say.
  const { lengths, warnings } = await context.cache.remember(
    `edge lengths ${neighbors} ${neighborSearch}`,
    async () => {
      const said: string[] = [];
      const report = { warn: (message: string) => said.push(message) };
      const found = await cachedNeighbors(X, neighbors, { ...context, report }, neighborSearch);
      return { lengths: edgeLengths(found), warnings: said };
    },
  );
  for (const warning of warnings) context.report?.warn(warning);
  await context.monitor.checkpoint();
  return weighEdges(lengths, options);
}

/** The sum of graphs given as lists of undirected edges [i, j, weight]. Self-loops and weights of 0 are dropped. */
export function graphFromEdges(nodes: number, graphs: readonly (readonly (readonly number[])[])[]): CsrMatrix {
  const from: number[] = [];
  const to: number[] = [];
  const weights: number[] = [];
  const isNode = (index: number): boolean => Number.isInteger(index) && index >= 0 && index < nodes;
  for (const edges of graphs) {
    for (const [i, j, weight] of edges) {
      if (!(isNode(i) && isNode(j) && weight >= 0 && weight < Infinity)) {
        throw new TwinfoldError(
          'invalid-input',
          `The edge [${i}, ${j}, ${weight}] must join two nodes from 0 to ${nodes - 1}, with a finite weight that is not negative.`,
        );
      }
      if (i === j || weight === 0) continue;
      from.push(i, j);
      to.push(j, i);
      weights.push(weight, weight);
    }
  }
  return CsrMatrix.fromEntries(nodes, nodes, from, to, weights);
}

/** The graph with only the edges that pass `test`. */
export function filterEdges(graph: CsrMatrix, test: (i: number, j: number, value: number) => boolean): CsrMatrix {
  const { rows, columns, columnIndices, values } = graph;
  const rowOf = graph.rowIndices();
  const kept = indicesWhere(values, (value, at) => test(rowOf[at], columnIndices[at], value));
  const starts = new Int32Array(rows + 1);
  for (const at of kept) starts[rowOf[at] + 1]++;
  for (let i = 0; i < rows; i++) starts[i + 1] += starts[i];
  return new CsrMatrix(rows, columns, starts, pick(columnIndices, kept), pick(values, kept));
}

/** The edges within a class, and those between two classes. A node with a negative label has neither. */
export function splitByClass(graph: CsrMatrix, labels: ArrayLike<number>): { within: CsrMatrix; between: CsrMatrix } {
  return {
    within: filterEdges(graph, (i, j) => labels[i] >= 0 && labels[i] === labels[j]),
    between: filterEdges(graph, (i, j) => labels[i] >= 0 && labels[j] >= 0 && labels[i] !== labels[j]),
  };
}
