import { lloydRuns } from '@twinfold/clustering/internal';
import { groupIndices, type Monitor, Random, range, sum, TwinfoldError } from '@twinfold/core';
import { type AnyMatrix, DenseMatrix, squaredDistances, stackRows } from '@twinfold/linalg';
import type { Outcome } from '@twinfold/solvers';

/** More rows than this hardly move the centres. */
const MOST_CLUSTERED_ROWS = 30_000;

export interface BagSettings {
  readonly clusters: number;
  readonly runs: number;
  readonly maxIterations: number;
  readonly seed: number;
  readonly init?: 'random' | readonly (readonly number[])[];
}

/** The final centres of many runs of k-means. All runs are kept: their disagreement is the signal. */
export async function bagClusters(
  X: AnyMatrix,
  { clusters, runs, maxIterations, seed, init = 'random' }: BagSettings,
  monitor: Monitor,
): Promise<Outcome & { centers: DenseMatrix[] }> {
  const random = new Random(seed);
  const rows = X.rows > MOST_CLUSTERED_ROWS ? X.selectRows(random.sample(X.rows, MOST_CLUSTERED_ROWS)) : X;
  const starts =
    init === 'random'
      ? Array.from({ length: runs }, () => distinctRows(rows, clusters, random))
      : init.map((labels, run) => meansOf(X, labels, run));
  const ends = await monitor.finish(lloydRuns(rows, starts, maxIterations));
  return {
    centers: ends.map(({ centers }) => centers),
    converged: ends.every(({ converged }) => converged),
    iterations: sum(ends.map(({ iterations }) => iterations)),
  };
}

function distinctRows(X: AnyMatrix, count: number, random: Random): DenseMatrix {
  const found: Float64Array[] = [];
  for (const index of random.shuffle(range(X.rows))) {
    const row = X.selectRows([index]).toDense().data;
    if (!found.some((other) => other.every((entry, j) => entry === row[j]))) found.push(row);
    if (found.length === count) break;
  }
  return DenseMatrix.fromRows(found);
}

function meansOf(X: AnyMatrix, labels: readonly number[], run: number): DenseMatrix {
  if (labels.length !== X.rows || labels.some((label) => label >= X.rows)) {
    throw new TwinfoldError(
      'invalid-option',
      `init[${run}] must give each of the ${X.rows} rows a cluster number below ${X.rows}; it has ${labels.length} entries.`,
    );
  }
  const groups = groupIndices(labels, X.rows).filter((members) => members.length > 0);
  return DenseMatrix.fromRows(groups.map((members) => X.selectRows(members).columnMeans()));
}

/** Rows × runs: each row's nearest centre in each run; ties go to the first. */
export function cellsOf(centers: readonly DenseMatrix[], rows: AnyMatrix): Int32Array {
  const { data } = squaredDistances(rows, stackRows(centers));
  const cells = new Int32Array(rows.rows * centers.length);
  for (let cell = 0, first = 0; cell < cells.length; cell++) {
    const count = centers[cell % centers.length].rows;
    for (let k = 1; k < count; k++) if (data[first + k] < data[first + cells[cell]]) cells[cell] = k;
    first += count;
  }
  return cells;
}

/** For each row of `a` and each of `b`, the share of the runs that put them together. */
export function agreement(a: Int32Array, b: Int32Array, runs: number): DenseMatrix {
  const counts = new DenseMatrix(a.length / runs, b.length / runs);
  const { rows, columns, data } = counts;
  for (let run = 0; run < runs; run++) {
    const cells = range(columns).map((j) => b[j * runs + run]);
    const members = groupIndices(cells, 1 + cells.reduce((most, cell) => Math.max(most, cell), 0));
    for (let i = 0; i < rows; i++) {
      const together = members[a[i * runs + run]];
      if (together) for (let at = 0; at < together.length; at++) data[i * columns + together[at]]++;
    }
  }
  for (let at = 0; at < data.length; at++) data[at] /= runs;
  return counts;
}
