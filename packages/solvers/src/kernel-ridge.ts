import { FitCache, Monitor, requireMemory } from '@twinfold/core';
import { type Kernel, kernelMatrix, kernelProduct } from '@twinfold/kernels';
import { kernelKey } from '@twinfold/kernels/internal';
import {
  type AnyMatrix,
  addScaled,
  DenseMatrix,
  multiply,
  multiplyTransposed,
  ridgedCholesky,
  solveCholesky,
  solveCholeskyRows,
} from '@twinfold/linalg';
import { solveConjugateGradients } from './conjugate-gradients.ts';
import type { Outcome, SolverSettings } from './solution.ts';

/** (K + ridge·I)·x = b for each row b of `rightSides`, where K is the Gram matrix of X. */
export interface KernelRidge {
  kernel: Kernel;
  X: AnyMatrix;
  ridge: number;
  rightSides: DenseMatrix;
}

export interface KernelRidgeSettings extends SolverSettings {
  solver?: 'auto' | 'direct' | 'cg';
  /** Keeps K and its factor; it must belong to X. */
  cache?: FitCache;
}

const MOST_ROWS_TO_FACTOR = 5000;
const MOST_BYTES_TO_HOLD = 2 ** 30;

/** Solves by Cholesky, or past 5000 rows by conjugate gradients, which recompute K in bands once it exceeds 1 GiB. */
export async function solveKernelRidge(
  { kernel, X, ridge, rightSides }: KernelRidge,
  settings: KernelRidgeSettings = {},
): Promise<Outcome & { x: DenseMatrix }> {
  const { solver = 'auto', monitor = new Monitor(), cache = new FitCache() } = settings;
  const gram = (): Promise<DenseMatrix> =>
    cache.remember(`gram ${kernelKey(kernel)}`, () => monitor.run(kernelMatrix, kernel, X, X));
  const count = rightSides.rows;
  if (solver === 'direct' || (solver === 'auto' && X.rows <= MOST_ROWS_TO_FACTOR)) {
    requireMemory(24 * X.rows ** 2, `A kernel system of ${X.rows} rows`, 'Use solver "cg".');
    const { factor } = await cache.remember(`factor ${kernelKey(kernel)} ${ridge}`, async () =>
      monitor.run(ridgedCholesky, await gram(), ridge),
    );
    const x =
      count > 2
        ? await monitor.run(solveCholeskyRows, factor, rightSides)
        : DenseMatrix.fromRows(Array.from({ length: count }, (_, k) => solveCholesky(factor, rightSides.row(k))));
    return { x, converged: true, iterations: 0 };
  }
  const linear = kernel.name === 'linear';
  const held = !linear && 8 * X.rows ** 2 <= MOST_BYTES_TO_HOLD ? await gram() : undefined;
  const apply = async (columns: DenseMatrix): Promise<DenseMatrix> => {
    if (held) return monitor.run(multiply, held, columns);
    if (linear) return monitor.run(multiplyTransposed, X, await monitor.run(multiply, columns.transpose(), X));
    return monitor.run(kernelProduct, kernel, X, X, columns.transpose());
  };
  const solution = await solveConjugateGradients(
    {
      multiply: async (x, out) => out.set(addScaled((await apply(new DenseMatrix(X.rows, count, x))).data, x, ridge)),
      rightSide: rightSides.transpose().data,
      columns: count,
    },
    { ...settings, monitor },
  );
  return { ...solution, x: new DenseMatrix(X.rows, count, solution.x).transpose() };
}
