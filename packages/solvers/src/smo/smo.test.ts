import { kernelMatrix, kernelRowSource, resolveKernel } from '@twinfold/kernels';
import { DenseMatrix } from '@twinfold/linalg';
import { blobs, largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { solveSmo } from './solve.ts';

const { X: rows, y } = blobs({ rows: 301, columns: 3, gap: 1.5 });
const X = DenseMatrix.fromRows(rows);
const kernel = resolveKernel({ kernel: 'rbf', gamma: 0.5 }, X);
const gram = kernelMatrix(kernel, X, X);
const signs = y.map((label) => 2 * label - 1);
const svm = { matrix: kernelRowSource(kernel, X), linear: -1, upper: 30, signs };
const decision = ({ x, offsets }) => gram.multiplyVector(x.map((a, i) => a * signs[i])).map((f) => f + offsets[0]);

test('two points give the hard-margin answer', async () => {
  const { x, offsets, objective } = await solveSmo({
    matrix: [
      [1, 3],
      [3, 9],
    ],
    linear: -1,
    upper: Infinity,
    signs: [-1, 1],
  });
  expect([...x, ...offsets, objective]).toEqual([0.5, 0.5, -2, -0.5]);
});

test('shrinking, the cache size and the form of the matrix do not change the answer', async () => {
  const want = await solveSmo({ ...svm, matrix: gram }, { tolerance: 1e-8, shrinking: false });
  for (const settings of [{}, { cacheBytes: 1 }, { cacheBytes: 20000 }]) {
    const got = await solveSmo(svm, { tolerance: 1e-8, ...settings });
    expect(got.converged).toBe(true);
    expect(got.iterations).toBeGreaterThan(X.rows);
    expect(largestError(decision(got), decision(want))).toBeLessThan(1e-6);
  }
  decision(want).forEach((f, i) => {
    if (want.x[i] < 30) expect(signs[i] * f).toBeGreaterThan(1 - 1e-7);
    if (want.x[i] > 0) expect(signs[i] * f).toBeLessThan(1 + 1e-7);
  });
});

test('steps lower the objective and keep the sum of each group', async () => {
  let previous = Infinity;
  for (const maxIterations of [1, 2, 5, 20, 400]) {
    const { x, objective } = await solveSmo(
      { ...svm, upper: 1, groups: y },
      { start: y.map(() => 0.25), maxIterations },
    );
    expect(objective).toBeLessThan(previous);
    expect(x.filter((_, i) => y[i] === 1).reduce((total, a) => total + a)).toBeCloseTo(37.5, 10);
    previous = objective;
  }
});

test('variables may share a row', async () => {
  const twice = await solveSmo(
    { ...svm, upper: 15, signs: [...signs, ...signs], rowOf: [...y.keys(), ...y.keys()] },
    { tolerance: 1e-7 },
  );
  expect(twice.objective).toBeCloseTo((await solveSmo(svm, { tolerance: 1e-7 })).objective, 5);
});

test('the cap is reported, and a warm start goes on from it', async () => {
  const early = await solveSmo(svm, { maxIterations: 500 });
  expect(early).toMatchObject({ converged: false, iterations: 500 });
  const done = await solveSmo(svm, { start: early.x });
  expect((await solveSmo(svm, { start: done.x })).iterations).toBe(0);
  await expect(solveSmo(svm, { start: y.map(() => 31) })).rejects.toThrow(/starts outside/);
});
