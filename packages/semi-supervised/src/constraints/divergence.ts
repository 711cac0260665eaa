import { sum } from '@twinfold/core';
import { type AnyMatrix, addScaled, CsrMatrix, DenseMatrix, dot, filled, multiplyTransposed } from '@twinfold/linalg';
import { requireCounts } from '../core/counts.ts';
import {
  addByColumn,
  bestWeight,
  type Distortion,
  groupMeans,
  joinedCount,
  requireNoZeroRow,
  sumByPair,
} from './distortion.ts';

const xLogX = (x: number): number => x * Math.log(x);
const jensenShannon = (x: number, y: number): number => xLogX(x) + xLogX(y) - 2 * xLogX((x + y) / 2);

/** d(x, μ) = Σ aₘ(xₘ log(xₘ/μₘ) − xₘ + μₘ), on rows that are smoothed to a floor plus a sparse share. */
export function divergence(counts: AnyMatrix, smoothing: number): Distortion {
  const { columns } = requireCounts(counts, 'The distortion "kl"');
  const floor = smoothing / columns / (1 + smoothing);
  const totals = requireNoZeroRow(counts.multiplyVector(filled(columns, 1)), 'kl');
  const shares = CsrMatrix.from(counts).scaleRows(totals.map((total) => 1 / total / (1 + smoothing)));
  const entropies = shares.withValues(shares.values.map((share) => xLogX(floor + share) - xLogX(floor)));
  const pairTerm = (x: number, y: number): number => jensenShannon(floor + x, floor + y);
  const mapped = ({ rows, data }: DenseMatrix, entry: (value: number, column: number) => number): DenseMatrix =>
    new DenseMatrix(
      rows,
      columns,
      data.map((value, at) => entry(value, at % columns)),
    );
  return {
    volumeWeight: 0,
    centroids: (groups) => mapped(groupMeans(shares, groups), (mean) => floor + mean),
    distances(centroids, { weights }) {
      const slopes = mapped(centroids, (mean, column) => weights[column] * (1 + Math.log(mean)));
      const cross = multiplyTransposed(shares, slopes);
      const own = entropies.multiplyVector(weights);
      const constants = Float64Array.from(
        { length: centroids.rows },
        (_, k) => xLogX(floor) * sum(weights) + dot(weights, centroids.row(k)) - floor * sum(slopes.row(k)),
      );
      return DenseMatrix.fromFunction(cross.rows, cross.columns, (i, k) => own[i] + constants[k] - cross.get(i, k));
    },
    pairCosts: (pairs, { weights }) => ({
      costs: sumByPair(shares, pairs, (x, y, column) => weights[column] * pairTerm(x, y)),
      ceiling: sum(weights),
    }),
    between: (first, second) => sum(first.map((entry, j) => jensenShannon(entry, second[j]))),
    async learn({ labels, centroids, pairs, violated }, settings) {
      const loads = entropies
        .combineRows(filled(shares.rows, 1))
        .map((total) => total + shares.rows * xLogX(floor) + settings.constraintWeight * joinedCount(violated));
      const sizes = new Float64Array(centroids.rows);
      for (const label of labels) sizes[label]++;
      addScaled(loads, mapped(centroids, xLogX).combineRows(sizes), -1);
      addByColumn(
        loads,
        shares,
        pairs,
        violated.map((sign) => sign * settings.constraintWeight),
        pairTerm,
      );
      return { weights: loads.map((load) => bestWeight(load, settings.priorWeight, settings)) };
    },
  };
}
