import { DenseMatrix } from '@twinfold/linalg';
import { largestError, normalRows } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { kernelMatrix, resolveKernel } from './index.ts';

test('the Gram matrix of wide rows, made by halves, equals the general one', () => {
  const X = DenseMatrix.fromRows(normalRows(259, 67).map((row) => row.map((entry) => entry + 1e4)));
  const kernel = resolveKernel({ kernel: 'rbf' }, X);
  expect(largestError(kernelMatrix(kernel, X, X), kernelMatrix(kernel, X, X.clone()))).toBeLessThan(1e-12);
});
