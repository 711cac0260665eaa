import { TwinfoldError } from '@twinfold/core';
import { type Shape, stored } from '@twinfold/estimator';
import { type Neighbors, queryNeighbors } from '@twinfold/graphs';
import { type AnyMatrix, DenseMatrix } from '@twinfold/linalg';
import * as v from 'valibot';

/** One way to find a new row's neighbours. */
export interface GraphView {
  /** By default all. */
  columns?: Int32Array;
  /** Of the heat weights; 0 weighs all neighbours alike. */
  sigma: number;
  weight: number;
}

/** Scores on the nodes of a graph. A new row gets the weighted mean of its nearest nodes' scores. */
export interface GraphScores {
  rows: AnyMatrix;
  scores: DenseMatrix;
  neighbors: number;
  /** None if the nodes have no coordinates. */
  views: GraphView[];
}

const notNegative = v.pipe(v.number(), v.minValue(0));

export const graphScoresShape = {
  schema: v.pipe(
    v.object({
      rows: stored.matrix,
      scores: stored.dense,
      neighbors: v.pipe(v.number(), v.integer(), v.minValue(1)),
      views: v.array(v.object({ columns: v.optional(stored.int32), sigma: notNegative, weight: notNegative })),
    }),
    v.check(({ rows, scores }) => rows.rows === scores.rows, 'Every node needs a row of scores.'),
  ),
  scores({ rows, scores, neighbors, views }: GraphScores, query: AnyMatrix): DenseMatrix {
    if (views.length === 0) {
      throw new TwinfoldError(
        'unsupported',
        'This model was fitted on given graphs, which new rows are no part of. Read its labels and trainingScores instead.',
      );
    }
    const lists = views.map(({ columns }) =>
      columns
        ? queryNeighbors(rows.selectColumns(columns), query.selectColumns(columns), neighbors)
        : queryNeighbors(rows, query, neighbors),
    );
    return induce(scores, lists, views);
  },
} satisfies Shape<GraphScores>;

/** The weighted mean of `scores` over each query's neighbours, in every view. */
export function induce(scores: DenseMatrix, lists: readonly Neighbors[], views: readonly GraphView[]): DenseMatrix {
  const { columns, data } = scores;
  const means = new DenseMatrix(lists[0].rows, columns);
  const exponent = (view: number, at: number): number =>
    views[view].sigma > 0 ? Math.min((lists[view].distances[at] / views[view].sigma) ** 2 / 2, Number.MAX_VALUE) : 0;
  for (let i = 0; i < means.rows; i++) {
    // Measured from the nearest neighbour, the weights of a far query cannot all underflow.
    let least = Infinity;
    for (let view = 0; view < views.length; view++) least = Math.min(least, exponent(view, i * lists[view].k));
    let total = 0;
    for (let view = 0; view < views.length; view++) {
      const { k, indices } = lists[view];
      for (let at = i * k; at < (i + 1) * k; at++) {
        const weight = views[view].weight * Math.exp(least - exponent(view, at));
        total += weight;
        for (let c = 0; c < columns; c++) means.data[i * columns + c] += weight * data[indices[at] * columns + c];
      }
    }
    for (let c = 0; c < columns; c++) means.data[i * columns + c] /= total;
  }
  return means;
}
