// The cheapest paths from the labelled rows of each class to every row.
import { argMax, groupIndices, indicesWhere, type Steps } from '@twinfold/core';
import { UNLABELLED } from '@twinfold/estimator';
import { connectedComponents, queryNeighbors, shortestPaths } from '@twinfold/graphs';
import { type AnyMatrix, CsrMatrix, concatenate, DenseMatrix, filled } from '@twinfold/linalg';
import { type Metric, squaredReach, stepCost } from './steps.ts';

export interface Paths {
  /** Rows × classes. */
  costs: DenseMatrix;
  /** The cheapest class. One huge step can swallow the rest of a sum; a tie then goes to the row that the path came from. */
  labels: Int32Array;
}

/** Dijkstra's algorithm on the complete graph. `near` holds the costs of the steps between neighbours. */
export function* completePaths(
  squaresFrom: (row: number) => Float64Array,
  near: CsrMatrix,
  metric: Metric,
  codes: Int32Array,
  classCount: number,
): Steps<Paths> {
  const n = codes.length;
  const byClass = new DenseMatrix(classCount, n, filled(classCount * n, Infinity));
  const previous = new Int32Array(classCount * n);
  for (const [k, sources] of groupIndices(codes, classCount).entries()) {
    const costs = byClass.row(k);
    const reaches = filled(n, Infinity);
    const relax = (from: number, to: number, cost: number): void => {
      if (costs[from] + cost >= costs[to]) return;
      costs[to] = costs[from] + cost;
      reaches[to] = squaredReach(metric, costs[to]);
      previous[k * n + to] = from;
    };
    for (const source of sources) costs[source] = 0;
    const open = Int32Array.from(costs.keys());
    for (let left = n - 1, place: number = sources[0]; left > 0; left--) {
      const row = open[place];
      open[place] = open[left];
      for (let at = near.rowStarts[row]; at < near.rowStarts[row + 1]; at++)
        relax(row, near.columnIndices[at], near.values[at]);
      const squares = squaresFrom(row);
      place = 0;
      for (let at = 0; at < left; at++) {
        const to = open[at];
        if (squares[to] <= reaches[to]) relax(row, to, stepCost(metric, Math.sqrt(squares[to])));
        if (costs[to] < costs[open[place]]) place = at;
      }
      if (left % 64 === 0) yield (k + 1 - left / n) / classCount;
    }
  }
  const costs = byClass.transpose();
  const labelOf = (start: number): number => {
    for (let row = start; ; ) {
      if (codes[row] !== UNLABELLED) return codes[row];
      const own = costs.row(row);
      const best = argMax(own.map((cost) => -cost));
      if (own.lastIndexOf(own[best]) === best) return best;
      row = previous[best * n + row];
    }
  };
  return { costs, labels: codes.map((_, row) => labelOf(row)) };
}

/** The same on the neighbour graph alone, once its components are joined. That can only lengthen a path. */
export function* sparsePaths(
  X: AnyMatrix,
  lengths: CsrMatrix,
  metric: Metric,
  codes: Int32Array,
  classCount: number,
): Steps<Paths> {
  const joined = yield* joinComponents(X, lengths);
  const graph = joined.withValues(joined.values.map((length) => stepCost(metric, length)));
  const costs = (yield* shortestPaths.steps(graph, groupIndices(codes, classCount))).transpose();
  const least = Float64Array.from(codes, (_, row) => Math.min(...costs.row(row)));
  const labels = codes.map((code, row) => {
    const best = costs.row(row).indexOf(least[row]);
    return code === UNLABELLED && costs.row(row).lastIndexOf(least[row]) === best ? best : code;
  });
  const queue = Array.from(indicesWhere(labels, (label) => label !== UNLABELLED));
  for (const row of queue) {
    for (let at = graph.rowStarts[row]; at < graph.rowStarts[row + 1]; at++) {
      const to = graph.columnIndices[at];
      if (labels[to] !== UNLABELLED || least[row] + graph.values[at] > least[to]) continue;
      labels[to] = labels[row];
      queue.push(to);
    }
  }
  return { costs, labels };
}

/** Borůvka's rounds: each component gains its shortest edge to another, which is in the minimum spanning tree. */
function* joinComponents(X: AnyMatrix, lengths: CsrMatrix): Steps<CsrMatrix> {
  const { count, labels } = connectedComponents(lengths);
  if (count === 1) return lengths;
  const bridges = Array.from({ length: count }, () => [0, 0, Infinity]);
  // Two components differ in some bit of their numbers, so two searches per bit see every pair.
  for (let bit = 1; bit < count; bit *= 2) {
    const halves = [0, bit].map((half) => indicesWhere(labels, (label) => (label & bit) === half));
    for (const [own, other] of [halves, halves.toReversed()]) {
      const { indices, distances } = yield* queryNeighbors.steps(X.selectRows(other), X.selectRows(own), 1);
      for (const [at, row] of own.entries()) {
        if (distances[at] < bridges[labels[row]][2]) bridges[labels[row]] = [row, other[indices[at]], distances[at]];
      }
    }
  }
  const distinct = [...new Map(bridges.map((edge) => [`${edge.slice(0, 2).sort()}`, edge])).values()];
  const [from, to, added] = [0, 1, 2].map((field) => distinct.map((edge) => edge[field]));
  const joined = CsrMatrix.fromEntries(
    X.rows,
    X.rows,
    concatenate(Int32Array, [lengths.rowIndices(), from, to]),
    concatenate(Int32Array, [lengths.columnIndices, to, from]),
    concatenate(Float64Array, [lengths.values, added, added]),
  );
  return yield* joinComponents(X, joined);
}
