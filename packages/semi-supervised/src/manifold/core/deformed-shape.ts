import { finish } from '@twinfold/core/internal';
import {
  type Expansion,
  expansionSchema,
  expansionShape,
  type ModelHandle,
  type Shape,
  stored,
} from '@twinfold/estimator';
import { applyPower } from '@twinfold/graphs/internal';
import { kernelMatrix } from '@twinfold/kernels';
import {
  type AnyMatrix,
  addScaled,
  type DenseMatrix,
  type MatrixInput,
  multiplyTransposed,
  solveLowerRows,
  solveLuRows,
} from '@twinfold/linalg';
import type { Matrix } from 'ml-matrix';
import * as v from 'valibot';
import { factorDeformation, linearDeformation, requireKernelRoom, type Smoothness } from './deformation.ts';

/** An expansion, with what its deformed kernel is made from: nothing if gammaI is 0, else `whitening` or `smoothness`. */
export interface DeformedExpansion extends Expansion {
  /** The Cholesky factor of I + XᵀMX. */
  whitening?: DenseMatrix;
  smoothness?: Smoothness;
  /** The training rows, where `smoothness` needs them and they are not the support. */
  rows?: AnyMatrix;
}

export const deformedShape: Shape<DeformedExpansion> = {
  ...expansionShape,
  schema: v.pipe(
    v.looseObject({
      whitening: v.optional(stored.dense),
      smoothness: v.optional(
        v.object({ laplacian: stored.sparse, power: v.pipe(stored.count, v.maxValue(100)), ratio: v.number() }),
      ),
      rows: v.optional(stored.matrix),
    }),
    v.transform(({ whitening, smoothness, rows, ...rest }) => ({
      ...v.parse(expansionSchema, rest),
      whitening,
      smoothness,
      rows,
    })),
    v.check(({ smoothness, rows, support }) => !smoothness || smoothness.laplacian.rows === (rows ?? support)?.rows),
  ),
};

export interface DeformedKernel {
  /** K̃ for each row of A against each row of B (by default A). Any kernel method that is run on it becomes semi-supervised. */
  deformedKernel(A: MatrixInput, B?: MatrixInput): Matrix;
}

type Pairing = (a: AnyMatrix, b: AnyMatrix) => DenseMatrix;

export function deformedKernelOf<Details>(model: ModelHandle<DeformedExpansion, Details>): DeformedKernel {
  // The factors are as large as K, so a model makes them only once it is asked.
  let compare: Pairing | undefined;
  return {
    deformedKernel(A, B = A) {
      const [a, b] = [model.readQuery(A), model.readQuery(B)];
      compare ??= prepare(model.contents.state);
      return compare(a, b).toMatrix();
    },
  };
}

function prepare({ kernel, support, rows = support, smoothness, whitening }: DeformedExpansion): Pairing {
  const whitened =
    (factor: DenseMatrix): Pairing =>
    (a, b) =>
      multiplyTransposed(solveLowerRows(factor, a.toDense()), solveLowerRows(factor, b.toDense()));
  if (whitening) return whitened(whitening);
  if (!smoothness || !rows) return (a, b) => kernelMatrix(kernel, a, b);
  if (kernel.name === 'linear' && rows.columns <= rows.rows)
    return whitened(finish(linearDeformation(rows, smoothness)));
  requireKernelRoom(rows.rows);
  const factors = finish(factorDeformation(kernelMatrix(kernel, rows, rows), smoothness));
  return (a, b) => {
    const smoothed = applyPower(smoothness.laplacian, smoothness.power, kernelMatrix(kernel, rows, b)).transpose();
    const correction = multiplyTransposed(kernelMatrix(kernel, a, rows), solveLuRows(factors, smoothed));
    const values = kernelMatrix(kernel, a, b);
    addScaled(values.data, correction.data, -smoothness.ratio);
    return values;
  };
}
