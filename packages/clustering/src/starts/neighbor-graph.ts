import { Random, range, type Steps } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import { type Neighbors, nearestNeighbors } from '@twinfold/graphs';
import { type AnyMatrix, DenseMatrix, squaredDistances } from '@twinfold/linalg';
import type { ClusterOptions } from '../core/options.ts';
import { numberByFirstRow, spreadLabels } from './labels.ts';

/** Merging is quadratic in the rows, so larger tables are sampled. */
const MOST_ROWS = 5000;

/** The components of the neighbour graph, cut at their longest edges or merged until there are `clusters`. */
export async function neighborGraphStart(
  X: AnyMatrix,
  { clusters, neighbors, seed }: ClusterOptions,
  { monitor }: FitContext,
): Promise<Int32Array> {
  const sample = new Random(seed).sample(X.rows, Math.max(MOST_ROWS, clusters));
  const rows = X.selectRows(sample);
  const lists = await monitor.part(0, 0.2).run(nearestNeighbors, rows, typeof neighbors === 'number' ? neighbors : 1);
  const parts = joinShortestFirst(lists, clusters);
  return spreadLabels(X, sample, await monitor.finish(mergeByHausdorff(rows, parts, clusters)), monitor);
}

/** Kruskal's algorithm, stopped at `least` parts. */
function joinShortestFirst({ rows, k, indices, distances }: Neighbors, least: number): Int32Array {
  const parents = range(rows);
  const root = (node: number): number => {
    let at = node;
    for (; parents[at] !== at; at = parents[at]) parents[at] = parents[parents[at]];
    return at;
  };
  let parts = rows;
  for (const edge of range(indices.length).sort((a, b) => distances[a] - distances[b] || a - b)) {
    const [from, to] = [root(Math.floor(edge / k)), root(indices[edge])];
    if (from === to || parts === least) continue;
    parents[from] = to;
    parts--;
  }
  return numberByFirstRow(range(rows).map(root));
}

/** Merges the two groups at the least Hausdorff distance, measured afresh each time, until `clusters` remain. */
function* mergeByHausdorff(X: AnyMatrix, labels: Int32Array, clusters: number): Steps<Int32Array> {
  const count = labels.reduce((most, label) => Math.max(most, label)) + 1;
  if (count === clusters) return labels;
  // Squared distances: from each row to the nearest row of a group, and the largest of those over another group.
  const toGroup = new DenseMatrix(count, X.rows);
  const reach = new DenseMatrix(count, count);
  toGroup.data.fill(Infinity);
  for (let top = 0; top < X.rows; top += 256) {
    const band = yield* squaredDistances.steps(X.sliceRows(top, top + 256), X);
    for (let i = 0; i < band.rows; i++) keepLeast(toGroup.row(labels[top + i]), band.row(i));
  }
  const measure = (group: number): void => {
    const [gaps, farthest] = [toGroup.row(group), reach.row(group).fill(0)];
    for (let i = 0; i < gaps.length; i++) farthest[labels[i]] = Math.max(farthest[labels[i]], gaps[i]);
  };
  let alive = Array.from(range(count));
  alive.forEach(measure);
  const distance = (a: number, b: number): number => Math.max(reach.get(a, b), reach.get(b, a));
  // Each group's nearest among the later ones.
  const partner = new Int32Array(count);
  const least = new Float64Array(count);
  const findPartner = (group: number): void => {
    least[group] = Infinity;
    for (const other of alive) {
      if (other > group && distance(group, other) < least[group])
        [partner[group], least[group]] = [other, distance(group, other)];
    }
  };
  alive.forEach(findPartner);
  while (alive.length > clusters) {
    const kept = alive.reduce((best, group) => (least[group] < least[best] ? group : best));
    const gone = partner[kept];
    alive = alive.filter((group) => group !== gone);
    for (let i = 0; i < labels.length; i++) if (labels[i] === gone) labels[i] = kept;
    keepLeast(toGroup.row(kept), toGroup.row(gone));
    for (const group of alive) reach.set(group, kept, Math.max(reach.get(group, kept), reach.get(group, gone)));
    measure(kept);
    for (const group of alive) {
      const stale = partner[group] === gone || partner[group] === kept;
      if (stale || (group < kept && distance(group, kept) <= least[group])) findPartner(group);
    }
    yield;
  }
  return labels;
}

function keepLeast(kept: Float64Array, other: Float64Array): void {
  for (let i = 0; i < kept.length; i++) kept[i] = Math.min(kept[i], other[i]);
}
