import { FitCache } from '@twinfold/core';
import { blobs, largestError, normalRows } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { TwinSvm, TwinSvmPath } from '../../index.ts';

const query = normalRows(10, 3, 9);
const two = blobs({ rows: 60, columns: 3, gap: 2 });
const three = blobs({ rows: 45, columns: 3, classes: 3 });
const tied = { X: two.X.map((row) => row.map(Math.round)), y: two.y };
const twin = async (options, { X, y }, lambda1, lambda2) =>
  (await new TwinSvm({ ...options, c1: 1 / lambda1, c2: 1 / lambda2, tolerance: 1e-10 }).fit(X, y)).scores(query);

test.each([
  [{ kernel: 'linear' }, two],
  [{ kernel: 'linear' }, tied],
  [{ distance: 'feature' }, tied],
  [{ basis: 9, distance: 'coefficient' }, three],
  [{ multiclass: 'ovr' }, three],
])('a saved path is tsvm at every penalty: %o', async (options, data) => {
  const fitted = await new TwinSvmPath({ ...options, lambda1: 1, lambda2: 1 }).fit(data.X, data.y);
  const model = TwinSvmPath.load(JSON.parse(JSON.stringify(fitted)));
  expect(model.report.warnings).toEqual([]);
  for (const lambdas of [
    [1e4, 3],
    [0.7, 0.2],
    [0.01, 40],
  ]) {
    expect(largestError(model.at(...lambdas).scores(query), await twin(options, data, ...lambdas))).toBeLessThan(1e-5);
  }
  expect(model.scores(query)).toEqual(fitted.scores(query));
});

test('knots fall, auto picks a pair between them, and an unfinished path refuses what lies below', async () => {
  const model = await new TwinSvmPath({ kernel: 'linear', lambdaMin: 0.9 }).fit(two.X, two.y);
  const { breakpoints1: knots, lambdas } = model.details;
  expect(knots.every((knot, k) => k === 0 || knot < knots[k - 1])).toBe(true);
  expect(lambdas[0] <= knots[0] && lambdas[0] >= knots.at(-1)).toBe(true);
  expect(model.at(2).details.lambdas).toEqual([2, 2]);
  expect(() => model.at(0.1)).toThrow(/lower lambdaMin/);
  expect(() => model.at(1, -1)).toThrow(/lambda2 must be/);
  await expect(new TwinSvmPath({ multiclass: 'ovr' }).fit(three.X, three.y)).rejects.toThrow(
    /lambda1 must be a number/,
  );
});

test('with a fold per row, auto picks the largest candidate of best leave-one-out accuracy', async () => {
  const { X, y } = blobs({ rows: 16, gap: 1.5 });
  const { details } = await new TwinSvmPath({ kernel: 'linear', lambda2: 1, folds: 16 }).fit(X, y);
  const knots = details.breakpoints1;
  const candidates = Array.from({ length: 20 }, (_, k) => knots[0] * (knots.at(-1) / knots[0]) ** (k / 19));
  const hits = candidates.map(() => 0);
  for (const [k, lambda] of candidates.entries()) {
    for (const i of X.keys()) {
      const model = await new TwinSvm({ kernel: 'linear', c1: 1 / lambda, c2: 1 }).fit(
        X.toSpliced(i, 1),
        y.toSpliced(i, 1),
      );
      if (model.predict([X[i]])[0] === y[i]) hits[k]++;
    }
  }
  expect(new Set(hits).size).toBeGreaterThan(1);
  expect(details.lambdas[0]).toBeCloseTo(candidates[hits.indexOf(Math.max(...hits))], 9);
});

test('past its cap a path says so, and the box solver serves the rest', async () => {
  const model = await new TwinSvmPath({ lambda1: 0.37, lambda2: 0.6, maxIterations: 3 }).fit(two.X, two.y);
  expect(model.report.converged).toBe(false);
  expect(largestError(model.scores(query), await twin({}, two, 0.37, 0.6))).toBeLessThan(1e-4);
});

test('the trials of a search read one path', async () => {
  const cache = new FitCache();
  const fit = (lambda1, settings) => new TwinSvmPath({ lambda1, lambda2: 1 }).fit(two.X, two.y, settings);
  await fit(1, { cache });
  const [warm, cold] = [await fit(0.1, { cache }), await fit(0.1)];
  expect(warm.report.iterations).toBe(0);
  expect(warm.scores(query)).toEqual(cold.scores(query));
});
