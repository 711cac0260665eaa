import { hideLabels, largestError, normalRows } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { AdaRegression } from './ada-regression.ts';

const X = normalRows(50, 4).map((row, i) => (i < 10 ? row : row.with(0, 4 * row[0])));
const y = X.map(([a, b], i) => a - b + Math.sin(7 * i));
const known = X.slice(0, 10);
const fit = (rows, targets, options = {}) => new AdaRegression(options).fit(rows, hideLabels(targets, 10));
const meanSquare = (values, from) =>
  values.reduce((total, value, i) => total + (value - from(i)) ** 2, 0) / values.length;

function criterion(values) {
  const level = y.slice(0, 10).reduce((a, b) => a + b) / 10;
  const ratio = meanSquare(values.slice(10), () => level) / meanSquare(values.slice(0, 10), () => level);
  return { ratio, objective: meanSquare(values.slice(0, 10), (i) => y[i]) * Math.max(ratio, 1 / ratio) };
}

test('it reports its own criterion, which neither least squares nor a nearby function beats', async () => {
  const model = await fit(X, y);
  const own = criterion(model.predict(X));
  const plain = criterion((await fit(known, y.slice(0, 10))).predict(X));
  expect(largestError([model.details.objective, model.details.ratio], [own.objective, own.ratio])).toBeLessThan(1e-9);
  expect(own.objective).toBeLessThan(plain.objective);
  expect(own.ratio > 1 - 1e-6 && own.ratio < plain.ratio).toBe(true);
  for (const [offset, ...slopes] of normalRows(50, 5, 2)) {
    const nearby = model.labels.map(
      (value, i) => value + 0.02 * slopes.reduce((total, slope, j) => total + slope * X[i][j], offset),
    );
    expect(criterion(nearby).objective).toBeGreaterThan(own.objective);
  }
});

test('with the labelled rows as the unlabelled ones it is least squares', async () => {
  const twice = await fit([...known, ...known], y.slice(0, 20));
  expect(largestError(twice.predict(X), (await fit(known, y.slice(0, 10))).predict(X))).toBeLessThan(1e-5);
});

test('predictions follow an affine change of y, and a constant y is kept', async () => {
  const mapped = await fit(
    X,
    y.map((value) => 7 - 3 * value),
  );
  expect(
    largestError(
      mapped.labels,
      (await fit(X, y)).labels.map((value) => 7 - 3 * value),
    ),
  ).toBeLessThan(1e-5);
  const flat = await fit(
    X,
    y.map(() => 0.1),
  );
  expect([flat.predict([X[20]]), flat.details]).toEqual([[0.1], { objective: 0, ratio: 1 }]);
});

test('refuses a basis that can interpolate', async () => {
  await expect(fit(X, y, { kernel: 'rbf', basis: 'full' })).rejects.toThrow(/interpolate.*smaller basis/);
});
