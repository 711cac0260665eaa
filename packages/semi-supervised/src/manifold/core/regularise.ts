import { range, requireMemory, sum, TwinfoldError } from '@twinfold/core';
import { type Fit, type FitContext, kernelOptions, type OptionsOf, option } from '@twinfold/estimator';
import { joinFunctions, signedScores } from '@twinfold/estimator/internal';
import { laplacian } from '@twinfold/graphs';
import { type Kernel, kernelMatrix, resolveKernel } from '@twinfold/kernels';
import { kernelKey } from '@twinfold/kernels/internal';
import { type AnyMatrix, DenseMatrix, solveLowerRows, solveLowerTransposed } from '@twinfold/linalg';
import { copyOf, rowsOf } from '../../core/rows.ts';
import { deform, linearDeformation, requireKernelRoom, type Smoothness } from './deformation.ts';
import type { DeformedExpansion } from './deformed-shape.ts';
import { graphOf, manifoldGraphOptions, rememberOnGraph } from './graph.ts';
import { type Loss, minimise, objectiveOf } from './losses.ts';
import { type Fitted, featureSpace, gramSpace, matrixFreeSpace, type Space } from './spaces.ts';
import type { TargetedRows } from './targets.ts';

export const penaltyOptions = {
  ...kernelOptions,
  gammaA: option.positive('Weight of the kernel norm.', { default: 1e-4, grid: [1e-6, 1e-4, 1e-2] }),
  gammaI: option.number('Weight of smoothness along the graph; it is divided by n².', {
    atLeast: 0,
    derived: 'n, the number of rows',
    grid: [0, 0.1, 1, 10, 100],
    gridUnit: { name: 'n', of: (X: AnyMatrix): number => X.rows },
  }),
  ...manifoldGraphOptions,
};

export const regularisationOptions = {
  ...penaltyOptions,
  intercept: option.boolean('Whether f has a constant, which is not penalised.', { default: true }),
  solver: option.choice(
    'Factorisation, or conjugate gradients (linear kernel and a squared loss), which "auto" takes past 2000 columns.',
    ['auto', 'direct', 'cg'],
    { default: 'auto' },
  ),
  tolerance: option.positive('Dual gap, or relative residual of conjugate gradients, at which to stop.', {
    default: 1e-6,
  }),
  maxIterations: option.integer('Cap on the iterative solver’s steps.', { atLeast: 1, derived: 'the solver’s own' }),
};

type Options = OptionsOf<typeof regularisationOptions>;

const MOST_DIRECT_COLUMNS = 2000;

export function checkSolver({ solver, kernel }: Options, loss: Loss): void {
  if (solver !== 'cg' || (kernel === 'linear' && loss !== 'hinge')) return;
  throw new TwinfoldError(
    'invalid-option',
    'solver "cg" needs kernel "linear" and a loss other than "hinge". Use solver "direct".',
  );
}

/** A space to fit in, and how its functions become a model. */
interface Route {
  space: Space;
  stateOf(fits: Fitted[]): DeformedExpansion;
  /** Rows × functions, where that is cheaper than evaluating the model. */
  trainingValues?(state: DeformedExpansion): DenseMatrix;
}

/** Minimises (1/l) Σ loss + gammaA‖f‖² + (gammaI/n²) fᵀLf. */
export async function regularise(
  data: TargetedRows,
  loss: Loss,
  options: Options,
  context: FitContext,
): Promise<Fit<DeformedExpansion, { objective: number }>> {
  const { space, stateOf, trainingValues } = await chooseRoute(data, loss, options, context);
  const targets = rowsOf(data.targets);
  const ridge = options.gammaA * data.labelled.length;
  const fits = await minimise(loss, space, targets, { ...options, ridge }, context);
  const objective =
    sum(fits.map((fitted, k) => objectiveOf(loss, space, targets[k], ridge, fitted))) / data.labelled.length;
  const state = stateOf(fits);
  const values = trainingValues?.(state);
  const known = values && (data.numeric ? { trainingValues: values.data } : { trainingScores: signedScores(values) });
  return { state, details: { objective }, ...known };
}

async function chooseRoute(data: TargetedRows, loss: Loss, options: Options, context: FitContext): Promise<Route> {
  const { X, labelled } = data;
  const { gammaA, gammaI = X.rows, solver, normalized, laplacianPower: power } = options;
  const { monitor } = context;
  const kernel = resolveKernel(options, X);
  const linear = kernel.name === 'linear';
  const iterative =
    solver === 'cg' || (solver === 'auto' && linear && loss !== 'hinge' && X.columns > MOST_DIRECT_COLUMNS);
  const narrow = linear && X.columns <= X.rows;
  const ratio = gammaI / (gammaA * X.rows ** 2);
  if (!iterative && !narrow && ratio > 0) requireKernelRoom(X.rows);
  const smoothness =
    ratio > 0
      ? {
          laplacian: laplacian(await graphOf(data, options, { ...context, monitor: monitor.part(0, 0.4) }), normalized),
          power,
          ratio,
        }
      : undefined;

  if (iterative) {
    return {
      space: matrixFreeSpace(X, labelled, smoothness, options, context),
      stateOf: (fits) => ({ ...joinFunctions(kernel, X, fits), smoothness, rows: smoothness && copyOf(X) }),
    };
  }
  if (narrow) {
    const whitening = smoothness && (await monitor.finish(linearDeformation(X, smoothness)));
    const known = X.selectRows(labelled).toDense();
    const restore = ({ weights, offset }: Fitted): Fitted => ({
      weights: whitening ? solveLowerTransposed(whitening, weights) : weights,
      offset,
    });
    return {
      space: featureSpace(whitening ? await monitor.run(solveLowerRows, whitening, known) : known, context),
      stateOf: (fits) => ({ ...joinFunctions(kernel, X, fits.map(restore)), whitening }),
    };
  }
  if (smoothness) return kernelRoute(data, kernel, smoothness, options, context);
  requireMemory(
    32 * labelled.length ** 2,
    `A kernel on ${labelled.length} labelled rows`,
    'Use kernel "linear", or the method lapesvr.',
  );
  const known = X.selectRows(labelled);
  return {
    space: gramSpace(await monitor.run(kernelMatrix, kernel, known, known), context),
    stateOf: (fits) =>
      joinFunctions(
        kernel,
        X,
        fits.map((fitted) => ({ ...fitted, rows: labelled })),
      ),
  };
}

async function kernelRoute(
  data: TargetedRows,
  kernel: Kernel,
  smoothness: Smoothness,
  options: Options,
  context: FitContext,
): Promise<Route> {
  const { X, labelled } = data;
  const { monitor, cache } = context;
  const K = await cache.remember(`gram ${kernelKey(kernel)}`, () => monitor.run(kernelMatrix, kernel, X, X));
  const name = `deformed ${kernelKey(kernel)} ${smoothness.power} ${smoothness.ratio.toPrecision(14)}`;
  const { gram, basis } = await rememberOnGraph(name, data, options, context, () =>
    monitor.finish(deform(K, smoothness, labelled)),
  );
  const space = gramSpace(gram, context);
  const spread = (fits: Fitted[]): Fitted[] =>
    fits.map(({ weights, offset }) => ({ weights: basis.combineRows(weights), offset }));
  if (kernel.name === 'linear') {
    const rows = range(X.rows);
    return {
      space,
      stateOf: (fits) => ({
        ...joinFunctions(
          kernel,
          X,
          spread(fits).map((fitted) => ({ ...fitted, rows })),
        ),
        smoothness,
        rows: copyOf(X),
      }),
    };
  }
  return {
    space,
    stateOf: (fits) => ({
      kernel,
      support: copyOf(X),
      weights: DenseMatrix.fromRows(spread(fits).map(({ weights }) => weights)),
      offsets: Float64Array.from(fits, ({ offset }) => offset),
      smoothness,
    }),
    trainingValues: ({ weights, offsets }) =>
      DenseMatrix.fromRows(
        rowsOf(weights.toDense()).map((alpha, k) => K.multiplyVector(alpha).map((value) => value + offsets[k])),
      ).transpose(),
  };
}
