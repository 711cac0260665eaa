// A fitted blend is a sum of terms, each linear in its `weights`: so candidates that share a kernel or a graph merge into one.

import { type Steps, sum } from '@twinfold/core';
import { finish } from '@twinfold/core/internal';
import { stored } from '@twinfold/estimator';
import { queryNeighbors } from '@twinfold/graphs';
import { type Kernel, kernelProduct } from '@twinfold/kernels';
import { LINEAR_KERNEL } from '@twinfold/kernels/internal';
import { type AnyMatrix, addScaled, DenseMatrix, multiply, multiplyTransposed } from '@twinfold/linalg';
import { agreement, cellsOf, inBands, induce } from '@twinfold/semi-supervised/internal';
import * as v from 'valibot';
import { project, projectionSchema, rescale } from './views.ts';

const common = {
  /** Of the view's first coordinates. */
  scales: stored.float64,
  /** The rows that the term compares with, already scaled; by default the view's labelled rows. */
  nodes: v.optional(stored.dense),
  /** Those rows × outputs. */
  weights: stored.dense,
};

const termSchema = v.variant('kind', [
  /** A `gamma` of 0 is the linear kernel. */
  v.object({ ...common, kind: v.literal('kernel'), gamma: v.number() }),
  v.object({ ...common, kind: v.literal('clusters'), centers: v.pipe(v.array(stored.dense), v.nonEmpty()) }),
  v.object({ ...common, kind: v.literal('graph'), neighbors: stored.count, sigma: v.number() }),
]);
export type Term = v.InferOutput<typeof termSchema>;

export const blendSchema = v.object({
  views: v.array(v.object({ projection: projectionSchema, labelled: stored.dense, terms: v.array(termSchema) })),
  offsets: stored.float64,
});
export type Blend = v.InferOutput<typeof blendSchema>;

export const kernelOf = (gamma: number): Kernel =>
  gamma === 0 ? LINEAR_KERNEL : { name: 'rbf', gamma, degree: 1, coef0: 0 };

/** The term as a function of rows that are scaled as its nodes are. */
function termFunction(term: Term, nodes: DenseMatrix): (rows: DenseMatrix) => DenseMatrix {
  const { weights } = term;
  if (term.kind === 'graph')
    return (rows) => induce(weights, [queryNeighbors(nodes, rows, term.neighbors)], [{ sigma: term.sigma, weight: 1 }]);
  if (term.kind === 'clusters') {
    const cells = cellsOf(term.centers, nodes);
    return (rows) => multiply(agreement(cellsOf(term.centers, rows), cells, term.centers.length), weights);
  }
  const functions = weights.transpose();
  if (term.gamma > 0) return (rows) => kernelProduct(kernelOf(term.gamma), rows, nodes, functions);
  const normals = multiply(functions, nodes);
  return (rows) => multiplyTransposed(rows, normals);
}

/** Rows × outputs. The rows pass in bands, so the working memory is fixed. */
export function blendSteps({ views, offsets }: Blend, query: AnyMatrix): Steps<DenseMatrix> {
  const prepared = views.map(({ projection, labelled, terms }) => ({
    projection,
    terms: terms.map((term) => ({ ...term, of: termFunction(term, term.nodes ?? rescale(labelled, term.scales)) })),
  }));
  const width = 256 + sum(views.map(({ labelled }) => labelled.rows + labelled.columns)) / 2;
  return inBands(query, width, (band) => {
    const total = DenseMatrix.fromFunction(band.rows, offsets.length, (_, k) => offsets[k]);
    for (const { projection, terms } of band.rows > 0 ? prepared : []) {
      const coordinates = project(projection, band);
      for (const { of, scales } of terms) addScaled(total.data, of(rescale(coordinates, scales)).data, 1);
    }
    return total;
  });
}

export const blendValues = (blend: Blend, query: AnyMatrix): DenseMatrix => finish(blendSteps(blend, query));
