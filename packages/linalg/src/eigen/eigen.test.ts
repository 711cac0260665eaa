import { largestError, normalRows } from '@twinfold/testing';
import { describe, expect, test } from 'vitest';
import {
  CsrMatrix,
  DenseMatrix,
  filled,
  generalizedEigen,
  iterativeEigen,
  lowestEigen,
  multiply,
  rowProducts,
  symmetricEigen,
} from '../index.ts';

const identity = (size) => DenseMatrix.fromFunction(size, size, (i, j) => +(i === j));
const gram = (size, rank, seed = 1) => rowProducts(DenseMatrix.fromRows(normalRows(size, rank, seed)));

function expectPairs(a, { values, vectors }, within = 1e-10) {
  expect(largestError(multiply(vectors, a), vectors.scaleRows(values))).toBeLessThan(within);
  expect(largestError(rowProducts(vectors), identity(values.length))).toBeLessThan(1e-11);
}

/** The Laplacian of `copies` separate rings; each ring has the eigenvalues 2 − 2cos(2πk/length). */
function rings(copies, length) {
  const size = copies * length;
  const entries = Array.from({ length: size }, (_, i) => {
    const next = i - (i % length) + ((i + 1) % length);
    return [
      [i, i, 2],
      [i, next, -1],
      [next, i, -1],
    ];
  }).flat();
  return CsrMatrix.fromEntries(size, size, ...[0, 1, 2].map((part) => entries.map((entry) => entry[part])));
}

describe('symmetricEigen', () => {
  test.each([1, 2, 3, 9, 70, 150])('decomposes a matrix of size %i', (size) => {
    const [plus, minus] = [gram(size, size), gram(size, 2, 5)];
    const a = DenseMatrix.fromFunction(size, size, (i, j) => plus.get(i, j) - minus.get(i, j));
    const all = symmetricEigen(a);
    expectPairs(a, all);
    expect([...all.values]).toEqual([...all.values].sort((x, y) => y - x));
    const few = symmetricEigen(a, { count: 3, end: 'smallest' });
    expectPairs(a, few);
    expect([...few.values]).toEqual([...all.values].reverse().slice(0, 3));
  });

  test('copes with repeated eigenvalues and extreme scales', () => {
    for (const a of [gram(60, 2), identity(5), new DenseMatrix(4, 4), rings(3, 10).toDense()])
      expectPairs(a, symmetricEigen(a));
    for (const scale of [1e-200, 1e200]) {
      const { values } = symmetricEigen(gram(6, 6).scaleRows(filled(6, scale)));
      expect(
        largestError(
          values.map((value) => value / scale),
          symmetricEigen(gram(6, 6)).values,
        ),
      ).toBeLessThan(1e-12);
    }
    expect(() => symmetricEigen(DenseMatrix.fromRows([[Number.NaN]]))).toThrow(/overflow/);
  });
});

test('generalizedEigen solves Av = λBv', () => {
  const [a, b] = [gram(20, 5), gram(20, 40, 2)];
  const { values, vectors } = generalizedEigen(a, b, { count: 7 });
  expect(largestError(multiply(vectors, a), multiply(vectors, b).scaleRows(values))).toBeLessThan(1e-11);
  expect(() => generalizedEigen(a, new DenseMatrix(20, 20))).toThrow(/positive definite/);
});

describe('the iterative solvers', () => {
  test.each([
    [5, 9],
    [200, 3],
    [200, 300],
  ])('agree with the dense one at size %i, rank %i', (size, rank) => {
    const a = gram(size, rank);
    for (const end of ['largest', 'smallest']) {
      const found = iterativeEigen(a, { count: 5, end });
      expect(found.converged).toBe(true);
      expectPairs(a, found, 1e-5);
      expect(largestError(found.values, symmetricEigen(a, { count: 5, end }).values)).toBeLessThan(1e-9);
    }
  });

  test('find a repeated eigenvalue as often as it occurs', () => {
    const a = rings(3, 100);
    const step = 2 - 2 * Math.cos(Math.PI / 50);
    const options = { count: 8, orthogonalTo: [filled(300, 1)] };
    for (const found of [iterativeEigen(a, { ...options, end: 'smallest' }), lowestEigen(a, options)]) {
      expect(found.converged).toBe(true);
      expectPairs(a, found, 1e-7);
      expect(largestError(found.values, [0, 0, ...Array(6).fill(step)])).toBeLessThan(1e-11);
    }
  });

  test('lowestEigen separates eigenvalues on which plain Lanczos stalls, and says so', () => {
    const a = rings(1, 5000);
    const options = { count: 2, orthogonalTo: [filled(5000, 1)], maxIterations: 3 };
    expect(iterativeEigen(a, { ...options, end: 'smallest' }).converged).toBe(false);
    const { values, converged } = lowestEigen(a, options);
    expect(converged).toBe(true);
    for (const value of values) expect(value / (2 - 2 * Math.cos(Math.PI / 2500))).toBeCloseTo(1, 7);
  });
});
