import { mean, sum } from '@twinfold/core';
import {
  type BinaryProblem,
  defineBinaryClassifier,
  type FitContext,
  type KernelFunction,
  kernelOptions,
  option,
  signedShape,
} from '@twinfold/estimator';
import { multiclassOption } from '@twinfold/estimator/internal';
import { addScaled, columnProducts, DenseMatrix, dot, filled, ridgedCholesky, solveCholesky } from '@twinfold/linalg';
import { solveKernelRidge } from '@twinfold/solvers';
import { centred } from './centred.ts';

const MOST_PRIMAL_COLUMNS = 5000;

/** The least-squares support vector machine of Suykens and Vandewalle (1999). */
export class LeastSquaresSvm extends defineBinaryClassifier({
  id: 'lssvm',
  name: 'Least-squares SVM',
  summary:
    'Kernel ridge regression on targets of ±1. As accurate as svm in one linear solve, but the model keeps every row.',
  problem: 'min ½‖w‖² + (c/2) Σ (yᵢ − f(xᵢ))², where f(x) = w·φ(x) + b and b is not penalised.',
  cost: 'O(n³) time and O(n²) memory, shared by all classes; past 5000 rows, O(n²) per conjugate-gradient step. O(nd²) with a linear kernel.',
  citation: 'Suykens and Vandewalle, "Least squares support vector machine classifiers", 1999',
  options: {
    c: option.positive('Penalty on squared errors, per row.', { default: 1, grid: [0.1, 1, 10, 100] }),
    ...kernelOptions,
    gamma: { ...kernelOptions.gamma, grid: [1 / 16, 0.25, 1, 4] },
    multiclass: { ...multiclassOption, default: 'ovr' },
    solver: option.choice(
      'Cholesky, or conjugate gradients, which "auto" takes past 5000 rows.',
      ['auto', 'direct', 'cg'],
      { default: 'auto' },
    ),
    tolerance: option.positive('Relative residual at which conjugate gradients stop.', { default: 1e-6 }),
    maxIterations: option.integer('Cap on the conjugate-gradient steps.', {
      atLeast: 1,
      derived: '10 per row, and at least 1000',
    }),
  },
  shape: signedShape,
  async fit(problem, options, context) {
    const { kernel, X, signs, rows } = problem;
    const shared = { ...context, cache: problem.againstRest ? problem.whole.cache : context.cache };
    if (kernel.name === 'linear' && options.solver !== 'cg' && X.columns < Math.min(X.rows, MOST_PRIMAL_COLUMNS))
      return { part: await primalFunction(problem, options.c, shared) };
    const rightSides = DenseMatrix.fromRows([signs, filled(X.rows, 1)]);
    const solution = await solveKernelRidge({ kernel, X, ridge: 1 / options.c, rightSides }, { ...options, ...shared });
    const { x } = context.report.record(solution, 'The conjugate-gradient method');
    const offset = dot(x.row(1), signs) / sum(x.row(1));
    return { part: { rows, weights: addScaled(x.row(0), x.row(1), -offset), offset } };
  },
}) {}

/** Ridge regression on centred columns. */
async function primalFunction(
  { X, signs }: BinaryProblem,
  c: number,
  { monitor, cache }: FitContext,
): Promise<KernelFunction> {
  const means = X.columnMeans();
  const scatter = await cache.remember('scatter', async () => {
    if (X instanceof DenseMatrix) return monitor.run(columnProducts, centred(X));
    const products = await monitor.run(columnProducts, X);
    for (let j = 0; j < X.columns; j++) addScaled(products.row(j), means, -X.rows * means[j]);
    return products;
  });
  const { factor } = await cache.remember(`scatter factor ${c}`, () => monitor.run(ridgedCholesky, scatter, 1 / c));
  const level = mean(signs);
  const weights = solveCholesky(factor, X.combineRows(signs.map((sign) => sign - level)));
  return { weights, offset: level - dot(means, weights) };
}
