import { requireMemory, type Steps, TwinfoldError } from '@twinfold/core';
import { finish } from '@twinfold/core/internal';
import { defineEmbedder, option, type Shape, stored } from '@twinfold/estimator';
import { type AnyMatrix, DenseMatrix } from '@twinfold/linalg';
import * as v from 'valibot';
import { embedGram, type Readout, readOut, readoutFields, toProducts } from '../core/gram.ts';
import { requireComponents, spectralOptions } from '../core/options.ts';
import { principalComponents } from './principal-components.ts';

const METRICS = ['euclidean', 'manhattan', 'precomputed'] as const;

interface Scaling extends Readout {
  metric: (typeof METRICS)[number];
  /** The training rows, if the metric is `manhattan`. */
  rows?: DenseMatrix;
}

const shape: Shape<Scaling> = {
  schema: v.object({ ...readoutFields, metric: v.picklist(METRICS), rows: v.optional(stored.dense) }),
  transform(state, query) {
    if (state.metric === 'euclidean') return readOut(state, query);
    return readOut(
      state,
      toProducts(state.rows ? finish(manhattanDistances(query.toDense(), state.rows)) : copyDistances(query)),
    );
  },
};

/** Classical multidimensional scaling. It does not minimise a stress. */
export class ClassicalScaling extends defineEmbedder({
  id: 'mds',
  name: 'Classical multidimensional scaling',
  summary: 'Finds points with the given distances. For when only distances are known; with Euclidean ones it is pca.',
  problem: 'Column a is √λₐ·vₐ, for the top eigenpairs of the centred matrix of −distance²/2.',
  cost: 'O(n²d) time and O(n²) memory; as pca if the metric is Euclidean.',
  citation: 'Saul, Weinberger, Sha, Ham and Lee, "Spectral methods for dimensionality reduction", 2006',
  options: {
    ...spectralOptions,
    metric: option.choice(
      'The distance. If "precomputed", a row holds its distances to all the training rows.',
      METRICS,
      { default: 'euclidean' },
    ),
  },
  shape,
  async fit({ X }, options, context) {
    const { metric } = options;
    if (metric === 'euclidean') {
      const { readout, embedding, eigenvalues } = await principalComponents(X, options, context);
      return { state: { metric, ...readout }, embedding, details: { eigenvalues } };
    }
    requireComponents(options.components, X.rows);
    requireMemory(
      24 * X.rows ** 2,
      `mds on ${X.rows} rows`,
      'Use metric "euclidean", or fit on a sample and transform the rest.',
    );
    const rows = metric === 'manhattan' ? X.toDense().clone() : undefined;
    const distances = rows
      ? await context.monitor.finish(manhattanDistances(rows, rows))
      : requireSymmetric(copyDistances(X));
    const { readout, embedding, eigenvalues } = await embedGram(toProducts(distances), options, context);
    return { state: { metric, rows, ...readout }, embedding, details: { eigenvalues } };
  },
}) {}

function* manhattanDistances(from: DenseMatrix, to: DenseMatrix): Steps<DenseMatrix> {
  const distances = new DenseMatrix(from.rows, to.rows);
  for (let i = 0; i < from.rows; i++) {
    distancesOfRow(from.row(i), to.data, distances.row(i));
    yield;
  }
  return distances;
}

function distancesOfRow(row: Float64Array, others: Float64Array, out: Float64Array): void {
  for (let k = 0, at = 0; k < out.length; k++) {
    let total = 0;
    for (let j = 0; j < row.length; j++) total += Math.abs(row[j] - others[at++]);
    out[k] = total;
  }
}

function refuse(fault: string): never {
  throw new TwinfoldError('invalid-input', `With metric "precomputed", the rows must hold distances, but ${fault}.`);
}

function copyDistances(given: AnyMatrix): DenseMatrix {
  const copy = given.toDense().clone();
  const at = copy.data.findIndex((distance) => distance < 0);
  if (at >= 0) refuse(`row ${Math.floor(at / copy.columns)}, column ${at % copy.columns} is negative`);
  return copy;
}

function requireSymmetric(distances: DenseMatrix): DenseMatrix {
  const { rows, columns, data } = distances;
  if (rows !== columns) refuse(`X is ${rows} × ${columns}, not square`);
  const rounding = 1e-9 * data.reduce((most, distance) => Math.max(most, distance));
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < i; j++) {
      if (Math.abs(distances.get(i, j) - distances.get(j, i)) > rounding)
        refuse(`X is not symmetric at row ${i}, column ${j}`);
    }
  }
  return distances;
}
