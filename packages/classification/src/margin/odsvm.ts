import { requireMemory, TwinfoldError } from '@twinfold/core';
import { defineClassifier, option, type Shape, stored } from '@twinfold/estimator';
import { graphOptions, signedScores } from '@twinfold/estimator/internal';
import { columnProducts, DenseMatrix, type MatrixInput, multiplyTransposed, symmetricEigen } from '@twinfold/linalg';
import type { Matrix } from 'ml-matrix';
import * as v from 'valibot';
import { centred } from './centred.ts';
import { alternate, type ProjectedPlanes, planeValues } from './odsvm/alternate.ts';
import { graphScatter } from './odsvm/scatter.ts';

const projectedShape: Shape<ProjectedPlanes> = {
  schema: v.pipe(
    v.object({ projection: stored.dense, normals: stored.dense, offsets: stored.float64 }),
    v.check(
      ({ projection, normals, offsets }) => projection.columns === normals.columns && normals.rows === offsets.length,
    ),
  ),
  scores: (planes, query) => signedScores(planeValues(planes, query)),
  transform: ({ projection }, query) => multiplyTransposed(query, projection),
};

export interface Projecting {
  /** Rows × components. */
  transform(query: MatrixInput): Matrix;
}

/** The optimal discriminant SVM of Zhang, Lai, Kong and Yang (2025). */
export class DiscriminantSvm extends defineClassifier({
  id: 'odsvm',
  name: 'Optimal discriminant SVM',
  summary:
    'Learns a linear projection and a linear SVM on it together. Pick it when a few supervised features are wanted with the classifier; it expects standardised columns.',
  problem:
    'min ½‖W‖² + ½‖b‖² + c Σ hingeᵢ(XPW + b) + (gammaI/2) Σ Gᵢⱼ‖xᵢ − QPᵀxⱼ‖² + (gammaA/2)‖P‖² with QᵀQ = I: each row is rebuilt from its neighbours’ codes.',
  cost: 'O(nd² + d³), and O(d Σ nₖ²) for heat weights within classes of nₖ rows; then O(d · classes) per row visit.',
  citation: 'Zhang, Lai, Kong and Yang, "Learning the optimal discriminant SVM with feature extraction", 2025',
  departures: [
    'Each step is solved to tolerance from its last multipliers; with the paper’s few cold sweeps the objective can rise.',
    'An intercept is added, without which few columns are badly served. Q, which the paper leaves unset, starts at the principal axes.',
  ],
  side: { graphs: 'optional' },
  options: {
    components: option.integer('Dimension of the projection, at most the number of columns.', {
      atLeast: 1,
      derived: 'the number of classes, or of columns if that is less',
    }),
    c: option.positive('Hinge penalty.', { default: 1, grid: [0.25, 1, 4] }),
    gammaI: option.number('Weight of the graph term.', { atLeast: 0, default: 0.1, grid: [0.001, 0.01, 0.1, 1] }),
    gammaA: option.positive('Weight of the projection’s squared norm.', { default: 10, grid: [1, 10, 100, 1000] }),
    graph: option.choice('Joins all rows of a class, or each row to its nearest.', ['class', 'neighbors'], {
      default: 'class',
    }),
    neighbors: option.integer(graphOptions.neighbors.description, { atLeast: 1, derived: '⌊log₂ n⌋' }),
    edgeWeight: graphOptions.edgeWeight,
    sigma: { ...graphOptions.sigma, derived: 'the root of half the summed variances of the columns' },
    intercept: option.boolean('Whether the planes have a constant, which is penalised.', { default: true }),
    maxIterations: option.integer('Cap on the rounds.', { atLeast: 1, default: 10 }),
    tolerance: option.positive('Relative change of the objective at which to stop.', { default: 1e-4 }),
  },
  shape: projectedShape,
  // The shape supplies `transform`; this gives it its type.
  extras: () => ({}) as Projecting,
  async fit(data, options, context) {
    const { codes, classes, side } = data;
    const { rows, columns } = data.X;
    const { components: count = Math.min(columns, classes.length), graph, neighbors, edgeWeight, sigma } = options;
    if (count > columns)
      throw new TwinfoldError('invalid-option', `components is ${count}, but X has only ${columns} columns.`);
    requireMemory(
      8 * columns * (4 * rows + 8 * columns),
      `odsvm on ${rows} × ${columns}`,
      'Reduce the columns first, with pca.',
    );
    const { monitor, cache } = context;
    const X = data.X.toDense();
    const axes = await cache.remember(`principal axes ${count}`, async () =>
      monitor.run(symmetricEigen, await monitor.run(columnProducts, centred(X)), { count }),
    );
    const measure = () => graphScatter(X, data, options, { ...context, monitor: monitor.part(0, 0.2) });
    const scatter = await (side.graphs?.length
      ? measure()
      : cache.remember(`graph scatter ${[graph, neighbors, edgeWeight, sigma]}`, measure));
    const targets =
      classes.length === 2
        ? DenseMatrix.fromFunction(rows, 1, (i) => 2 * codes[i] - 1)
        : DenseMatrix.fromFunction(rows, classes.length, (i, code) => Number(codes[i] === code));
    return alternate(X, targets, axes.vectors, scatter, options, { ...context, monitor: monitor.part(0.2, 1) });
  },
}) {}
