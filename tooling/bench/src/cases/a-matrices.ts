import { cholesky, type DenseMatrix, multiply, rowProducts } from '@twinfold/linalg';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { Case, Contender } from '../case.ts';
import { gaussians } from '../data.ts';
import { registerLoop } from '../register-loop.ts';

const square = (size: number) => () => gaussians(size, size, { testRows: 0 });

function timing(
  name: string,
  prepare: (matrix: DenseMatrix) => () => unknown,
  more: Partial<Contender> = {},
): Contender {
  return {
    name,
    ...more,
    prepare({ X }) {
      const work = prepare(X);
      return async () => void work();
    },
  };
}

const gemm = (threads: number, more?: Partial<Contender>): Contender =>
  timing(`Twinfold, ${threads} thread`, (X) => () => multiply(X, X), { threads, ...more });
const factor = timing('Twinfold', (X) => cholesky.bind(null, rowProducts(X), 1), { threads: 1 });
const asMlMatrix = (X: DenseMatrix): Matrix => X.toMatrix();

export default [
  {
    id: 'gemm-1000',
    work: 'GEMM, n = 1,000, one thread',
    data: square(1000),
    ours: gemm(1),
    peers: [timing('ml-matrix', (X) => Matrix.prototype.mmul.bind(asMlMatrix(X), asMlMatrix(X)), { reach: 20 })],
  },
  {
    id: 'gemm-threads',
    work: 'GEMM, n = 1,000, two threads',
    data: square(1000),
    ours: gemm(2),
    peers: [gemm(1, { reach: 1.5 })],
  },
  {
    id: 'cholesky-1000',
    work: 'Cholesky, n = 1,000, one thread',
    data: square(1000),
    ours: factor,
    peers: [
      timing(
        'ml-matrix',
        (X) => {
          const matrix = asMlMatrix(rowProducts(X)).add(Matrix.eye(X.rows));
          return () => new CholeskyDecomposition(matrix);
        },
        { reach: 15 },
      ),
    ],
  },
  {
    id: 'gemm-2000',
    work: 'GEMM, n = 2,000, one thread',
    data: square(2000),
    ours: gemm(1),
    peers: [registerLoop(2 * 2000 ** 3, 0.85)],
  },
  {
    id: 'cholesky-2000',
    work: 'Cholesky, n = 2,000, one thread',
    data: square(2000),
    ours: factor,
    peers: [registerLoop(2000 ** 3 / 3, 0.65)],
  },
] satisfies Case[];
