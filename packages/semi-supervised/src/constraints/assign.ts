import { argMax, groupIndices, Random, sum, TwinfoldError } from '@twinfold/core';
import { bestColumns } from '@twinfold/estimator/internal';
import { concatenate, DenseMatrix, stackRows } from '@twinfold/linalg';
import type { Distortion, Metric } from './distortion.ts';
import type { Pairs } from './pairs.ts';

export const negated = ({ rows, columns, data }: DenseMatrix): DenseMatrix =>
  new DenseMatrix(
    rows,
    columns,
    data.map((entry) => -entry),
  );

export function givenLabels(init: readonly number[], rows: number, clusters: number): Int32Array {
  const used = new Set(init);
  if (init.length === rows && used.size === clusters && [...used].every((label) => label < clusters))
    return Int32Array.from(init);
  throw new TwinfoldError(
    'invalid-option',
    `init needs a label for each of the ${rows} rows, and must use every cluster from 0 to ${clusters - 1}.`,
  );
}

/** The centroids of the neighbourhoods: large and far apart if there are too many, and with rows drawn by k-means++ if too few. */
export function seedCentroids(
  distortion: Distortion,
  metric: Metric,
  { neighborhoods }: Pairs,
  { rows, clusters, seed }: { rows: number; clusters: number; seed: number },
): { centroids: DenseMatrix; labels: Int32Array } {
  let centroids = distortion.centroids(neighborhoods, metric);
  if (centroids.rows > clusters) {
    const taken = [argMax(neighborhoods.map(({ length }) => length))];
    const merit = ({ length }: Int32Array, k: number): number =>
      taken.includes(k)
        ? -1
        : length * Math.min(...taken.map((other) => distortion.between(centroids.row(k), centroids.row(other))));
    while (taken.length < clusters) taken.push(argMax(neighborhoods.map(merit)));
    centroids = centroids.selectRows(taken);
  }
  const random = new Random(seed);
  while (centroids.rows < clusters) {
    const distances = distortion.distances(centroids, metric);
    const chances = Array.from({ length: rows }, (_, i) =>
      centroids.rows > 0 ? Math.max(0, Math.min(...distances.row(i))) : 1,
    );
    let left = random.uniform(0, sum(chances));
    const row = chances.findIndex((chance) => {
      left -= chance;
      return left <= 0;
    });
    centroids = stackRows([centroids, distortion.centroids([Int32Array.of(Math.max(0, row))], metric)]);
  }
  return { centroids, labels: bestColumns(negated(distortion.distances(centroids, metric))) };
}

/** Iterated conditional modes. The function returned moves rows, in place and in index order, until none gains by it. */
export function sweeper(
  pairs: Pairs,
  rows: number,
): (labels: Int32Array, distances: DenseMatrix, penalties: Float64Array) => void {
  const { first, second, mustCount } = pairs;
  const ends = groupIndices(concatenate(Int32Array, [first, second]), rows);
  return (labels, distances, penalties) => {
    const costs = new Float64Array(distances.columns);
    for (let moved = true, sweep = 0; moved; sweep++) {
      moved = false;
      for (let row = 0; row < rows; row++) {
        if (sweep > 0 && ends[row].length === 0) continue;
        costs.set(distances.row(row));
        for (const end of ends[row]) {
          const pair = end % first.length;
          // Splitting a must-link costs the same in every other cluster, which is a rebate in the partner's.
          costs[labels[end < first.length ? second[pair] : first[pair]]] +=
            pair < mustCount ? -penalties[pair] : penalties[pair];
        }
        const best = costs.indexOf(Math.min(...costs));
        if (costs[labels[row]] - costs[best] > 1e-12 * Math.max(1, Math.abs(costs[best])))
          [labels[row], moved] = [best, true];
      }
    }
  };
}
