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
  const lists = (i: number, j: number): boolean => {
    for (let at = i * k; at < (i + 1) * k; at++) if (indices[at] === j) return true;
    return false;
  };
  const mirrored = indicesWhere(indices, (j, at) => !lists(j, Math.floor(at / k)));
  const starts = new Int32Array(rows + 1);
  for (const at of mirrored) starts[indices[at] + 1]++;
  for (let i = 0; i < rows; i++) starts[i + 1] += starts[i] + k;

  // Each row's edges in any order; then, the graph being symmetric, a transposition sorts them.
  const next = starts.slice();
  const ends = new Int32Array(starts[rows]);
  const entries = new Int32Array(ends.length);
  const add = (i: number, j: number, at: number): void => {
    ends[next[i]] = j;
    entries[next[i]++] = at;
  };
  for (let at = 0; at < indices.length; at++) add(Math.floor(at / k), indices[at], at);
  for (const at of mirrored) add(indices[at], Math.floor(at / k), at);
  next.set(starts);
  const sorted = new Int32Array(ends.length);
  const lengths = new Float64Array(ends.length);
  for (let i = 0; i < rows; i++) {
    for (let at = starts[i]; at < starts[i + 1]; at++) {
      sorted[next[ends[at]]] = i;
      lengths[next[ends[at]]++] = distances[entries[at]];
    }
  }
  return new CsrMatrix(rows, rows, starts, sorted, lengths);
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
  options: EdgeWeighting & { readonly neighbors: number },
  context: SearchContext,
): Promise<WeightedGraph> {
  const lengths = await context.cache.remember(`edge lengths ${options.neighbors}`, async () =>
    edgeLengths(await cachedNeighbors(X, options.neighbors, context)),
  );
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
