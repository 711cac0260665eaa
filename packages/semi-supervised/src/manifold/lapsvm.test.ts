import { FitCache, Random } from '@twinfold/core';
import { DenseMatrix, filled, symmetricEigen } from '@twinfold/linalg';
import { solveBoxQp } from '@twinfold/solvers';
import { blobs, hideLabels, largestError, normalRows } from '@twinfold/testing';
import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { LaplacianRls, LaplacianSvm, loadModel, ScreenedLaplacianSvm } from '../index.ts';
import { screen } from './core/screening.ts';

const { X, y: truth } = blobs({ rows: 50, columns: 3, gap: 2 });
const y = hideLabels(truth, 20);
const query = normalRows(6, 3, 9);
const reloaded = (model) => loadModel(JSON.parse(JSON.stringify(model)));

test.each([
  {},
  { laplacianPower: 2 },
  { laplacianPower: 3 },
  { gammaI: 1e5 },
  { gammaI: 0 },
  { kernel: 'linear' },
  { kernel: 'linear', solver: 'cg', tolerance: 1e-12 },
])('ridge regression on the deformed kernel of a saved model is laprls: %j', async (options) => {
  const model = reloaded(await new LaplacianRls({ gammaA: 0.01, ...options }).fit(X, y));
  const known = X.slice(0, 20);
  const gram = model.deformedKernel(known);
  const weights = solve(
    Matrix.add(gram, Matrix.eye(20, 20, 0.2)),
    Matrix.columnVector(truth.slice(0, 20).map((label) => 2 * label - 1)),
  );
  expect(
    largestError(model.deformedKernel(query, known).mmul(weights).getColumn(0), model.scores(query).getColumn(1)),
  ).toBeLessThan(1e-7);
  expect(symmetricEigen(DenseMatrix.fromRows(gram.to2DArray())).values.at(-1)).toBeGreaterThan(-1e-9);
});

test.each([
  [LaplacianRls, { intercept: true }],
  [LaplacianSvm, { loss: 'squared-hinge' }],
])('the direct, iterative and kernel routes agree (%#)', async (Method, options) => {
  const routes = [
    { kernel: 'linear' },
    { kernel: 'linear', solver: 'cg' },
    { kernel: 'polynomial', degree: 1, gamma: 1 },
  ];
  const [direct, ...others] = await Promise.all(
    routes.map((route) => new Method({ ...options, ...route, tolerance: 1e-12 }).fit(X, y)),
  );
  for (const model of others) expect(largestError(model.scores(query), direct.scores(query))).toBeLessThan(1e-6);
  expect(() => new Method({ solver: 'cg' })).toThrow(/needs kernel "linear"/);
});

test.each([
  [1, 'rbf'],
  [2, 'rbf'],
  [3, 'linear'],
])('screening never changes the solution, in any order of the path (%i, %s)', async (seed, kernel) => {
  const steps = Array.from({ length: 10 }, (_, k) => [0.002 * 1.3 ** k, 5 * (k % 4)]);
  const path = [...steps, ...new Random(seed).shuffle([...steps])];
  const options = { kernel, intercept: false, tolerance: 1e-10 };
  const model = reloaded(await new ScreenedLaplacianSvm({ ...options, path }).fit(X, y));
  expect(model.details.screened.flat().reduce((a, b) => a + b)).toBeGreaterThan(20);
  for (const [k, [gammaA, gammaI]] of path.entries()) {
    const [point, full] = [model.at(k), await new LaplacianSvm({ ...options, gammaA, gammaI }).fit(X, y)];
    expect(
      largestError([point.trainingScores, point.details.objective], [full.trainingScores, full.details.objective]),
    ).toBeLessThan(1e-5);
  }
  expect(() => model.at(20)).toThrow(/from 0 to 19/);
});

test('a trial of a search screens from the one before, and gets the cold solution', async () => {
  const cache = new FitCache();
  const fit = (gammaA, settings) => new ScreenedLaplacianSvm({ gammaA, tolerance: 1e-10 }).fit(X, y, settings);
  await fit(0.01, { cache });
  const [warm, cold] = [await fit(0.012, { cache }), await fit(0.012)];
  expect(warm.details.screened[0]).not.toEqual(cold.details.screened[0]);
  expect(largestError(warm.trainingScores, cold.trainingScores)).toBeLessThan(1e-6);
});

test('screening is safe even from a rough solution', async () => {
  const random = new Random();
  const Z = DenseMatrix.fromRows(X).scaleRows(truth.map((label) => 2 * label - 1));
  const exact = async (h) =>
    (
      await solveBoxQp(
        { hessian: { factor: Z.scaleRows(filled(50, h ** -0.5)) }, linear: -1, upper: 1 },
        { tolerance: 1e-11 },
      )
    ).x;
  const [before, after] = [await exact(5), await exact(6)];
  let fixes = 0;
  for (let trial = 0; trial < 100; trial++) {
    const beta = before.map((entry) => Math.min(1, Math.max(0, entry + (trial / 300) * random.normal())));
    for (const [i, value] of screen(Z, { beta, h: filled(3, 5) }, filled(3, 6)).entries()) {
      if (Number.isNaN(value)) continue;
      fixes++;
      expect(after[i]).toBeCloseTo(value, 8);
    }
  }
  expect(fixes).toBeGreaterThan(100);
});
