import { largestError, normalRows } from '@twinfold/testing';
import { describe, expect, test } from 'vitest';
import { SparseTwinParametricSvr, Svr, TwinParametricSvr } from './index.ts';

const noise = normalRows(61, 1).flat();
const X = noise.map((_, i) => [i / 60]);
const y = X.map(([x], i) => Math.sin(6 * x) / 5 + (0.02 + 0.3 * x * x) * noise[i]);
const options = { gamma: 8, tolerance: 1e-9 };

test('svr follows a shift of y, and is the mid-range when one tube holds all', async () => {
  const [plain, shifted] = await Promise.all(
    [0, 7].map((shift) =>
      new Svr(options).fit(
        X,
        y.map((value) => value + shift),
      ),
    ),
  );
  expect(
    largestError(
      shifted.predict(X).map((value) => value - 7),
      plain.predict(X),
    ),
  ).toBeLessThan(1e-6);
  expect((await new Svr({ epsilon: 10 }).fit(X, y)).predict([[3]])[0]).toBeCloseTo(
    (Math.min(...y) + Math.max(...y)) / 2,
    12,
  );
});

describe.each([TwinParametricSvr, SparseTwinParametricSvr])('band %#', (Method) => {
  test('leaves at most nu·n rows outside each side, and widens with the noise', async () => {
    const model = await new Method({ ...options, nu1: 0.1, nu2: 0.3 }).fit(X, y);
    const bounds = model.bounds(X).to2DArray();
    expect(bounds.filter(([low], i) => y[i] < low - 1e-6).length).toBeLessThanOrEqual(6);
    expect(bounds.filter(([, high], i) => y[i] > high + 1e-6).length).toBeLessThanOrEqual(18);
    expect(bounds[55][1] - bounds[55][0]).toBeGreaterThan(2 * (bounds[5][1] - bounds[5][0]));
    expect(
      largestError(
        model.predict(X),
        bounds.map(([low, high]) => (low + high) / 2),
      ),
    ).toBeLessThan(1e-10);
  });

  test('mirrors with y, and fits a constant exactly', async () => {
    const boundsOn = async (targets) => (await new Method(options).fit(X, targets)).bounds(X);
    expect(largestError((await boundsOn(y.map((value) => -value))).neg().flipRows(), await boundsOn(y))).toBeLessThan(
      1e-6,
    );
    expect(new Set((await boundsOn(y.map(() => 4))).to1DArray())).toEqual(new Set([4]));
  });
});

test('the linear program’s loss is at most the quadratic one’s', async () => {
  const [quadratic, linear] = await Promise.all(
    [TwinParametricSvr, SparseTwinParametricSvr].map((Method) => new Method(options).fit(X, y)),
  );
  for (const side of [0, 1])
    expect(linear.details.pinballLoss[side]).toBeLessThanOrEqual(quadratic.details.pinballLoss[side] + 1e-9);
});
