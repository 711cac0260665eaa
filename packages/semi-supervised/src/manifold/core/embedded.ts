// Laplacian embedded regression: labels spread through g = Φζ, on a few graph eigenvectors Φ, while f is fitted to g.
import { mean } from '@twinfold/core';
import {
  type Expansion,
  type Fit,
  type FitContext,
  type KernelFunction,
  kernelOptions,
  type OptionsOf,
  option,
} from '@twinfold/estimator';
import { joinFunctions } from '@twinfold/estimator/internal';
import { type Kernel, resolveKernel } from '@twinfold/kernels';
import {
  DenseMatrix,
  multiply,
  multiplyTransposed,
  ridgedCholesky,
  rowProducts,
  solveCholeskyRows,
} from '@twinfold/linalg';
import { requireEigenRoom, smoothestVectors } from '../../core/eigenvectors.ts';
import { graphOf, manifoldGraphOptions, rememberOnGraph } from './graph.ts';
import { type TargetedRows, taskOption } from './targets.ts';

export const embeddedOptions = {
  ...kernelOptions,
  gamma: { ...kernelOptions.gamma, grid: [0.5, 2] },
  c: option.positive('How closely f follows the labels spread over the graph.', {
    default: 10,
    grid: [0.1, 1, 10, 100],
  }),
  labelWeight: option.positive('How closely the spread labels follow the given ones.', { default: 100 }),
  gammaI: option.number('Weight of smoothness along the graph; it is not divided by n².', {
    atLeast: 0,
    default: 10,
    grid: [0.01, 1, 100, 1e4],
  }),
  components: option.integer('Graph eigenvectors; at most one per row, and at least one per connected component.', {
    atLeast: 1,
    default: 50,
    grid: [10, 30, 100],
  }),
  ...manifoldGraphOptions,
  ridge: option.number('Keeps the system invertible where a part of the graph has no label.', {
    atLeast: 0,
    default: 1e-6,
  }),
  task: taskOption,
};

type Options = Omit<OptionsOf<typeof embeddedOptions>, 'solver'>;

export interface Embedded {
  kernel: Kernel;
  /** Φᵀ: eigenvectors × rows. */
  vectors: DenseMatrix;
  /** S = labelWeight·Φ_lᵀΦ_l + diag(gammaI·σᵖ + ridge), and its Cholesky factor. */
  system: DenseMatrix;
  factor: DenseMatrix;
  /** labelWeight·Φ_lᵀt, a row per function. */
  pull: DenseMatrix;
  /** ỹ = ΦS⁻¹·pull, a row per function. */
  virtual: DenseMatrix;
}

/** Spreads the labels, and leaves the kernel regression to `regress`. */
export async function fitEmbedded(
  data: TargetedRows,
  options: Options,
  context: FitContext,
  regress: (embedded: Embedded) => Promise<KernelFunction[]>,
): Promise<Fit<Expansion, { virtualTargets: DenseMatrix }>> {
  const { X, labelled, targets } = data;
  const { labelWeight, gammaI, laplacianPower, ridge, components, normalized, seed } = options;
  const { monitor, report } = context;
  requireEigenRoom(components, X.rows);
  const spectrum = await rememberOnGraph(
    `eigenvectors ${options.components} ${options.seed}`,
    data,
    options,
    context,
    async () => {
      const graph = await graphOf(data, options, { ...context, monitor: monitor.part(0, 0.3) });
      return smoothestVectors(graph, { components, normalized, seed }, { ...context, monitor: monitor.part(0.3, 0.6) });
    },
  );
  if (!spectrum.converged) report.record(spectrum, 'The eigensolver', 'neighbors');
  const { values, vectors } = spectrum;
  const known = vectors.selectColumns(labelled);
  const system = await monitor.run(rowProducts, known);
  for (let at = 0; at < system.data.length; at++) system.data[at] *= labelWeight;
  for (const [k, value] of values.entries())
    system.data[k * (values.length + 1)] += gammaI * Math.max(0, value) ** laplacianPower + ridge;
  const { factor } = await monitor.run(ridgedCholesky, system, 0);
  const level = data.numeric ? mean(targets.data) : 0;
  const pull = multiplyTransposed(
    new DenseMatrix(
      targets.rows,
      targets.columns,
      targets.data.map((t) => labelWeight * (t - level)),
    ),
    known,
  );
  const virtual = await monitor.run(multiply, solveCholeskyRows(factor, pull), vectors);
  const kernel = resolveKernel(options, X);
  const functions = await regress({ kernel, vectors, system, factor, pull, virtual });
  const virtualTargets = DenseMatrix.fromFunction(X.rows, virtual.rows, (i, k) => virtual.get(k, i) + level);
  return {
    state: joinFunctions(
      kernel,
      X,
      functions.map((f) => ({ ...f, offset: f.offset + level })),
    ),
    details: { virtualTargets },
  };
}
