import { finish } from '@twinfold/core/internal';
import { type Shape, stored } from '@twinfold/estimator';
import { queryNeighbors } from '@twinfold/graphs';
import { type AnyMatrix, DenseMatrix, filled, squaredDistances } from '@twinfold/linalg';
import * as v from 'valibot';
import type { Paths } from './paths.ts';
import { bandRows, discount, distanceOf, type Metric, midpointDensities, squaredReach, stepCost } from './steps.ts';

export interface PathModel extends Paths {
  rows: AnyMatrix;
  metric: Metric;
  neighbors: number;
}

/** Minus the distances. A class that ties with the row's label is set one rounding error behind it. */
export function scoresOfPaths(metric: Metric, { costs, labels }: Paths): DenseMatrix {
  return DenseMatrix.fromFunction(costs.rows, costs.columns, (i, k) => {
    const [distance, winning] = [k, labels[i]].map((code) => distanceOf(metric, costs.get(i, code)));
    return 0 - (k === labels[i] ? distance : Math.max(distance, winning * (1 + Number.EPSILON) + Number.MIN_VALUE));
  });
}

/** Each query's cheapest last step, from any training row. */
function extendPaths({ rows, metric, neighbors, costs, labels }: PathModel, query: AnyMatrix): Paths {
  const classCount = costs.columns;
  const { k, indices, distances } = queryNeighbors(rows, query, neighbors);
  let nearCosts = distances.map((length) => stepCost(metric, length));
  if (metric.variant === 'kde') {
    const owners = indices.map((_, at) => at / k);
    const densities = finish(midpointDensities(query, owners, rows, indices, metric.sigma));
    nearCosts = nearCosts.map((cost, at) => cost * discount(metric, densities[at]));
  }
  const squares = squaredDistances(query, rows);
  const found = new DenseMatrix(query.rows, classCount, filled(query.rows * classCount, Infinity));
  const winners = new Int32Array(query.rows);
  for (let i = 0; i < query.rows; i++) {
    const best = found.row(i);
    let least = Infinity;
    const stepFrom = (row: number, cost: number): void => {
      const total = cost + costs.get(row, labels[row]);
      if (total < least) [least, winners[i]] = [total, labels[row]];
      for (let code = 0; code < classCount; code++) best[code] = Math.min(best[code], cost + costs.get(row, code));
    };
    for (let at = i * k; at < (i + 1) * k; at++) stepFrom(indices[at], nearCosts[at]);
    const reach = squaredReach(metric, Math.max(...best));
    const own = squares.row(i);
    for (let row = 0; row < own.length; row++)
      if (own[row] <= reach) stepFrom(row, stepCost(metric, Math.sqrt(own[row])));
  }
  return { costs: found, labels: winners };
}

const metricSchema = v.variant('variant', [
  v.object({ variant: v.literal('path'), rate: v.number() }),
  v.object({
    variant: v.literal('kde'),
    sigma: v.number(),
    strength: v.number(),
    leastDensity: v.number(),
    greatestDensity: v.number(),
  }),
]);

export const pathShape: Shape<PathModel> = {
  schema: v.pipe(
    v.object({
      rows: stored.matrix,
      metric: metricSchema,
      neighbors: stored.count,
      costs: stored.dense,
      labels: stored.int32,
    }),
    v.check(({ rows, costs, labels }) => rows.rows === costs.rows && rows.rows === labels.length),
  ),
  scores(model, query) {
    const scores = new DenseMatrix(query.rows, model.costs.columns);
    const band = bandRows(model.rows.rows / 8);
    for (let from = 0; from < query.rows; from += band) {
      const paths = extendPaths(model, query.sliceRows(from, Math.min(query.rows, from + band)));
      scores.data.set(scoresOfPaths(model.metric, paths).data, from * scores.columns);
    }
    return scores;
  },
};
