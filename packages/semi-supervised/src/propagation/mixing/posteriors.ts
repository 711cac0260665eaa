import { groupIndices, indicesWhere, type Steps } from '@twinfold/core';
import { UNLABELLED } from '@twinfold/estimator';
import type { Neighbors } from '@twinfold/graphs';
import type { DenseMatrix } from '@twinfold/linalg';
import type { Outcome } from '@twinfold/solvers';

/** One directed graph, in which each row listens to its nearest `neighbors`. */
export interface MixingGraph {
  neighbors: number;
  /** Rows × classes: each row's distribution. */
  scores: DenseMatrix;
  /** Stacked by rank; absent if all are the identity. */
  conditionals?: DenseMatrix;
}

/** Writes the mean of what row i's neighbours pass on, and of the base classifier's guess if there is one. */
export function mixRow(
  { neighbors, scores, conditionals }: MixingGraph,
  { k, indices }: Neighbors,
  i: number,
  guess: number | undefined,
  out: Float64Array,
): void {
  const { columns, data } = scores;
  for (let code = 0; code < columns; code++) {
    let total = code === guess ? 1 : 0;
    for (let rank = 0; rank < neighbors; rank++) {
      const from = indices[i * k + rank] * columns;
      if (!conditionals) total += data[from + code];
      else
        for (let own = 0; own < columns; own++)
          total += data[from + own] * conditionals.data[(rank * columns + own) * columns + code];
    }
    out[code] = total / (guess === undefined ? neighbors : neighbors + 1);
  }
}

/** Gauss–Seidel sweeps over `rows`, in place. With guesses a sweep contracts by K/(K + 1), so K·change bounds the error. */
export function* sweep(
  graph: MixingGraph,
  lists: Neighbors,
  rows: Int32Array,
  guesses: Int32Array | undefined,
  { tolerance, maxIterations }: { tolerance: number; maxIterations: number },
): Steps<Outcome> {
  const { columns, data } = graph.scores;
  const mixed = new Float64Array(columns);
  for (let iterations = 1; ; iterations++) {
    let largest = 0;
    for (let at = 0; at < rows.length; at++) {
      const i = rows[at];
      mixRow(graph, lists, i, guesses?.[i], mixed);
      let change = 0;
      for (let code = 0; code < columns; code++) {
        change += Math.abs(mixed[code] - data[i * columns + code]);
        data[i * columns + code] = mixed[code];
      }
      largest = Math.max(largest, change);
    }
    const converged = graph.neighbors * largest <= tolerance;
    if (converged || iterations === maxIterations) return { converged, iterations };
    yield;
  }
}

/** The unlabelled rows that a directed path from a labelled one leads to, nearest first. */
export function rowsDownstream({ k, indices }: Neighbors, codes: Int32Array): Int32Array {
  const listings = groupIndices(indices, codes.length);
  const found = Uint8Array.from(codes, (code) => Number(code !== UNLABELLED));
  const queue = Array.from(indicesWhere(found, Boolean));
  const labelled = queue.length;
  for (const row of queue) {
    for (const at of listings[row]) {
      const listener = Math.floor(at / k);
      if (!found[listener]) queue.push(listener);
      found[listener] = 1;
    }
  }
  return Int32Array.from(queue.slice(labelled));
}
