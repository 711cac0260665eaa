import { groupIndices, Monitor, sum } from '@twinfold/core';
import {
  type AnyMatrix,
  addScaled,
  CsrMatrix,
  type DenseMatrix,
  dot,
  multiplyTransposed,
  norm,
} from '@twinfold/linalg';
import { solveLbfgs } from '@twinfold/solvers';
import {
  addByColumn,
  type Distortion,
  groupMeans,
  type Metric,
  metricPenalty,
  requireNoZeroRow,
  scaleColumns,
  sumByPair,
} from './distortion.ts';

/** The rows times A^½, at unit length. A zero row stays zero. */
function directions(rows: AnyMatrix, { weights }: Metric): AnyMatrix {
  const stretched = scaleColumns(rows, weights.map(Math.sqrt));
  return stretched.scaleRows(stretched.squaredRowNorms().map((square) => (square > 0 ? square ** -0.5 : 0)));
}

/** d(x, μ) = 1 − xᵀAμ/(‖x‖·‖μ‖), the norms being A's. */
export function cosine(X: AnyMatrix): Distortion {
  requireNoZeroRow(X.squaredRowNorms(), 'cosine');
  const sparse = CsrMatrix.from(X);
  const ceiling = sparse.values.some((value) => value < 0) ? 2 : 1;
  const unitRows = (metric: Metric): CsrMatrix => directions(sparse, metric) as CsrMatrix;
  return {
    volumeWeight: 0,
    centroids: (groups, metric) =>
      scaleColumns(
        groupMeans(directions(X, metric), groups),
        metric.weights.map((weight) => weight ** -0.5),
      ) as DenseMatrix,
    distances(centroids, metric) {
      const cosines = multiplyTransposed(directions(X, metric), directions(centroids, metric));
      cosines.data.set(cosines.data.map((value) => 1 - value));
      return cosines;
    },
    pairCosts: (pairs, metric) => ({ costs: sumByPair(unitRows(metric), pairs, (x, y) => (x - y) ** 2 / 2), ceiling }),
    between: (first, second) => 1 - dot(first, second) / (norm(first) * norm(second) || 1),
    async learn({ labels, centroids, pairs, violated, metric }, settings, signal) {
      const groups = groupIndices(labels, centroids.rows).filter(({ length }) => length > 0);
      const pairWeights = violated.map((sign) => sign * settings.constraintWeight);
      // For unit rows p and q, the derivative of d by log aₘ is (p·q)(pₘ² + qₘ²)/2 − pₘqₘ.
      const evaluate = (logs: Float64Array, gradient: Float64Array): number => {
        const weights = logs.map(Math.exp);
        const units = unitRows({ weights });
        let value = metricPenalty({ weights }, 0, settings);
        gradient.set(weights.map((weight) => settings.priorWeight * ((weight / settings.priorWidth) ** 2 - 1)));
        for (const group of groups) {
          const members = units.selectRows(group);
          const mean = members.columnMeans();
          const length = norm(mean) || 1;
          value += group.length * (1 - norm(mean));
          addScaled(
            gradient,
            members.withValues(members.values.map((entry) => entry * entry)).combineRows(members.multiplyVector(mean)),
            0.5 / length,
          );
          addScaled(
            gradient,
            mean.map((entry) => entry * entry),
            (-0.5 * group.length) / length,
          );
        }
        const cosines = sumByPair(units, pairs, (x, y) => x * y);
        addByColumn(gradient, units, pairs, pairWeights, (x, y, pair) => (cosines[pair] * (x * x + y * y)) / 2 - x * y);
        return value + sum(pairWeights) - dot(pairWeights, cosines);
      };
      const { x } = await solveLbfgs(
        { start: metric.weights.map(Math.log), evaluate },
        { tolerance: 1e-7, monitor: new Monitor({ signal }) },
      );
      return { weights: x.map(Math.exp) };
    },
  };
}
