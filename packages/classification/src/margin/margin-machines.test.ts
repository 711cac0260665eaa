import { blobs, largestError, normalRows, readExample } from '@twinfold/testing';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import {
  DiscriminantSvm,
  HypersphereSvm,
  LeastSquaresSvm,
  MinimalComplexityMachine,
  MinimalComplexitySvm,
  NewSmoothSvm,
  SmoothSvm,
  Svm,
  UniversumSvm,
} from '../methods.ts';

const { X, y } = blobs({ rows: 40, columns: 3, gap: 2 });
const tight = { gamma: 0.5, tolerance: 1e-9 };
const scoresOf = async (estimator) => (await estimator.fit(X, y)).scores(X);

test.each(['linear', 'rbf'])('lssvm: residuals sum to 0, and both solvers agree (%s)', async (kernel) => {
  const direct = await scoresOf(new LeastSquaresSvm({ kernel, c: 3 }));
  expect(direct.getColumn(1).reduce((a, b) => a + b)).toBeCloseTo(0, 8);
  expect(
    largestError(await scoresOf(new LeastSquaresSvm({ kernel, c: 3, solver: 'cg', tolerance: 1e-11 })), direct),
  ).toBeLessThan(1e-7);
});

test('mmhs-svm: nu bounds the rows outside, and a whole c1/c2 puts the radius between two rows', async () => {
  const scores = await scoresOf(new HypersphereSvm({ ...tight, nu: 0.25, c1: 2.3 }));
  for (const label of [0, 1]) {
    const own = scores.getColumn(label).filter((_, i) => y[i] === label);
    expect(own.filter((score) => score < -1 - 1e-6).length).toBeLessThanOrEqual(5);
    expect(own.filter((score) => score < -1 + 1e-6).length).toBeGreaterThanOrEqual(5);
  }
  const line = [-3, -2, -1, 0, 1, 2, 3].flatMap((x) => [
    [x, 0],
    [x, 1e-9],
  ]);
  const model = await new HypersphereSvm({ kernel: 'linear', c1: 3.3, c2: 3.3 / 2, tolerance: 1e-9 }).fit(
    line,
    line.map((_, i) => i % 2),
  );
  expect(largestError(model.details.squaredRadii, [6.5, 6.5])).toBeLessThan(1e-6);
});

test('mmhs-svm names the admissible penalties', async () => {
  expect(() => new HypersphereSvm({ c1: 2 })).toThrow(/above 2/);
  expect(() => new HypersphereSvm({ nu: 0.5, c2: 1 })).toThrow(/not both/);
  await expect(new HypersphereSvm({ c2: 0.1 }).fit(X, y)).rejects.toThrow(/at least c1\/20 = 0.125/);
});

test('ml1-svm is the SVM at a tiny cH, and its bounds never rise with cH', async () => {
  expect(
    largestError(await scoresOf(new MinimalComplexitySvm({ ...tight, cH: 1e-7 })), await scoresOf(new Svm(tight))),
  ).toBeLessThan(1e-5);
  let last = Infinity;
  for (const cH of [0.1, 1, 3, 30]) {
    const [first, second] = (await new MinimalComplexitySvm({ cH, tolerance: 1e-6 }).fit(X, y)).details.upperBounds;
    expect([first + second <= last + 1e-4, first + second > 2 - 1e-4]).toEqual([true, true]);
    last = first + second;
  }
  expect((await new MinimalComplexitySvm({ variant: 'v', cH: 30 }).fit(X, y)).report.warnings[0]).toMatch(
    /cH is too large/,
  );
});

test('mcm: affine maps change nothing, a full kernel interpolates, and a constant is reported', async () => {
  const objective = async (options, rows = X) =>
    (await new MinimalComplexityMachine(options).fit(rows, y)).details.objective;
  expect(
    await objective(
      {},
      X.map(([a, b, c]) => [a + b, 1e-6 * b, 5 - c]),
    ),
  ).toBeCloseTo(await objective({}), 6);
  expect(await objective({ kernel: 'rbf', gamma: 2, cAlpha: 0, cH: 3 })).toBeCloseTo(3, 6);
  expect((await new MinimalComplexityMachine({ cAlpha: 1, c: 1e-3 }).fit(X, y)).report.warnings[0]).toMatch(/constant/);
});

test.each([
  [SmoothSvm, 1 / 2],
  [NewSmoothSvm, Math.PI ** 2 / 6],
])('the smoothing error stays within its bound (%#)', async (Method, constant) => {
  const objective = async (options) => (await new Method({ ...tight, ...options }).fit(X, y)).details.objective;
  const exact = await objective({ sharpness: 1e12 });
  for (const sharpness of [2, 20]) {
    const excess = (await objective({ sharpness })) - exact;
    expect([excess > 0, excess <= (40 * constant) / sharpness ** 2]).toEqual([true, true]);
  }
  expect(await objective({ basis: y.map((_, i) => 39 - i) })).toBeCloseTo(exact, 8);
  expect(await objective({ basis: 10 })).toBeGreaterThan(exact);
});

test('universum-svm: a wide band gives the SVM, and a larger c2 draws the boundary in', async () => {
  const plain = await scoresOf(new Svm({ ...tight, c: 10 }));
  for (const options of [{ c2: 0 }, { epsilon: 100, universum: 'mix' }])
    expect(largestError(await scoresOf(new UniversumSvm({ ...tight, ...options })), plain)).toBeLessThan(1e-6);
  const neutral = normalRows(10, 3, 7);
  const data = [
    [...X, ...neutral],
    [...y, ...neutral.map(() => null)],
  ];
  let last = Infinity;
  for (const c2 of [0, 0.3, 10]) {
    const model = await new UniversumSvm({ ...tight, c2, epsilon: 0, universum: 'given' }).fit(...data);
    const total = model.scores(neutral).abs().sum();
    expect(total).toBeLessThan(last);
    last = total;
  }
  await expect(new UniversumSvm().fit(...data)).rejects.toThrow(/null at row 40/);
});

test('odsvm: no round raises the objective, and rotating the columns changes nothing', async () => {
  let last = Infinity;
  for (const maxIterations of [1, 2, 3, 5]) {
    const { objective } = (await new DiscriminantSvm({ maxIterations, tolerance: 1e-9 }).fit(X, y)).details;
    expect(objective).toBeLessThan(last + 1e-6);
    last = objective;
  }
  const turned = X.map(([a, b, c]) => [0.6 * a + 0.8 * c, b, 0.6 * c - 0.8 * a]);
  const estimator = new DiscriminantSvm({ tolerance: 1e-9, maxIterations: 3 });
  expect(largestError((await estimator.fit(turned, y)).scores(turned), await scoresOf(estimator))).toBeLessThan(1e-4);
});

test('odsvm: the class graph gathers the codes of a class', async () => {
  const wine = readExample('wine');
  const rows = new Matrix(wine.X).center('column').scale('column');
  const scatter = (codes) => codes.clone().center('column').norm() ** 2;
  const withinShare = async (side) => {
    const codes = (await new DiscriminantSvm({ intercept: false }).fit(rows, wine.y, side)).transform(rows);
    const parts = [...new Set(wine.y)].map(
      (label) => new Matrix(codes.to2DArray().filter((_, i) => wine.y[i] === label)),
    );
    return parts.reduce((total, part) => total + scatter(part), 0) / scatter(codes);
  };
  expect([(await withinShare({})) < 0.175, (await withinShare({ graphs: [[]] })) > 0.2]).toEqual([true, true]);
});
