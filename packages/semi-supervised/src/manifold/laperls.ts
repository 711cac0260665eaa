import { range } from '@twinfold/core';
import {
  defineSemiSupervised,
  expansionShape,
  type FitContext,
  type LabelledRows,
  type OptionsOf,
  option,
  type ValuedRows,
} from '@twinfold/estimator';
import type { Kernel } from '@twinfold/kernels';
import {
  type AnyMatrix,
  addScaled,
  columnProducts,
  type DenseMatrix,
  multiply,
  multiplyTransposed,
  ridgedCholesky,
  solveCholeskyRows,
} from '@twinfold/linalg';
import { solveKernelRidge } from '@twinfold/solvers';
import { rowsOf } from '../core/rows.ts';
import { embeddedOptions, fitEmbedded } from './core/embedded.ts';
import { withTargets } from './core/targets.ts';

const options = {
  ...embeddedOptions,
  solver: option.choice(
    'Cholesky, or conjugate gradients, which "auto" takes past 5000 rows.',
    ['auto', 'direct', 'cg'],
    { default: 'auto' },
  ),
  tolerance: option.positive('Relative residual at which conjugate gradients stop.', { default: 1e-8 }),
  maxIterations: option.integer('Cap on the conjugate-gradient steps.', {
    atLeast: 1,
    derived: '10 per row, and at least 1000',
  }),
};

const MOST_PRIMAL_COLUMNS = 5000;

/** Laplacian embedded regularised least squares, of Chen, Tsang and Xu (2012). */
export class LaplacianEmbeddedRls extends defineSemiSupervised({
  id: 'laperls',
  name: 'Laplacian embedded least squares',
  summary:
    'As lapesvr, with a squared loss: one linear solve, and a model that keeps every row. For classes or numbers.',
  problem:
    'min ½‖f‖² + (c/2) Σ (f(xᵢ) − gᵢ)² + (labelWeight/2) Σ_labelled (gᵢ − tᵢ)² + (gammaI/2) gᵀLᵖg + (ridge/2)‖g‖², with g in the span of the smoothest eigenvectors.',
  cost: 'The neighbour search, a sparse eigenproblem and O(n³); past 5000 rows, O(n²) per conjugate-gradient step. O(nd²) with a linear kernel.',
  citation: 'Chen, Tsang and Xu, "Laplacian embedded regression for scalable manifold regularization", 2012',
  departures: [
    'The dual has I/c in its matrix and no ½ on its linear term; as printed it does not solve the stated problem.',
    'A ridge is added, since the paper’s system is singular when a component of the graph has no label.',
  ],
  side: { graphs: 'optional' },
  options,
  shape: expansionShape,
  fit,
  fitValues: fit,
}) {}

function fit(data: LabelledRows | ValuedRows, given: OptionsOf<typeof options>, context: FitContext) {
  const { monitor } = context;
  // With B = (K + I/c)⁻¹Φ, α = B(S + ΦᵀB)⁻¹·pull. This is better conditioned than solving with K + ΦS⁻¹Φᵀ.
  return fitEmbedded(withTargets(data), given, context, async ({ kernel, vectors, system, pull }) => {
    const { dual, weights, rows } = await regressVectors(kernel, data.X, vectors, given, context);
    const coupled = await monitor.run(multiplyTransposed, dual, vectors);
    addScaled(coupled.data, system.data, 1);
    const mixtures = solveCholeskyRows((await monitor.run(ridgedCholesky, coupled, 0)).factor, pull);
    return rowsOf(mixtures).map((mixture) => ({ rows, weights: weights.combineRows(mixture), offset: 0 }));
  });
}

/** The ridge regression of each eigenvector: its dual coefficients, and its weights on `rows` or else on the columns. */
async function regressVectors(
  kernel: Kernel,
  X: AnyMatrix,
  vectors: DenseMatrix,
  given: OptionsOf<typeof options>,
  { monitor, report, cache }: FitContext,
): Promise<{ dual: DenseMatrix; weights: DenseMatrix; rows?: Int32Array }> {
  const { c, solver } = given;
  if (kernel.name === 'linear' && solver !== 'cg' && X.columns < Math.min(X.rows, MOST_PRIMAL_COLUMNS)) {
    const { factor } = await monitor.run(ridgedCholesky, await monitor.run(columnProducts, X), 1 / c);
    const weights = await monitor.run(solveCholeskyRows, factor, await monitor.run(multiply, vectors, X));
    const dual = await monitor.run(multiplyTransposed, weights, X);
    for (let at = 0; at < dual.data.length; at++) dual.data[at] = c * (vectors.data[at] - dual.data[at]);
    return { dual, weights };
  }
  const solution = await solveKernelRidge(
    { kernel, X, ridge: 1 / c, rightSides: vectors },
    { ...given, monitor, cache },
  );
  const { x } = report.record(solution, 'The conjugate-gradient method');
  return { dual: x, weights: x, rows: range(X.rows) };
}
