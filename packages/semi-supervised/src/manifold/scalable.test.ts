import { blobs, hideLabels, largestError, normalRows } from '@twinfold/testing';
import { expect, test } from 'vitest';
import {
  GraphKernelMachine,
  LaplacianEmbeddedRls,
  LaplacianEmbeddedSvr,
  LaplacianRls,
  LaplacianSvm,
  loadModel,
  OnlineManifoldLearner,
} from '../index.ts';

const { X, y: truth } = blobs({ rows: 40, gap: 2.5 });
const y = hideLabels(truth, 10);
const query = normalRows(6, 2, 9);
const scoresOf = async (estimator, rows = X, labels = y, side = {}) =>
  (await estimator.fit(rows, labels, side)).scores(query);

test('laperls with all eigenvectors and a huge c is laprls', async () => {
  const embedded = new LaplacianEmbeddedRls({ gamma: 2, components: 40, c: 1e9, ridge: 0, labelWeight: 10, gammaI: 2 });
  const plain = new LaplacianRls({ gamma: 2, gammaA: 1 / 100, gammaI: (2 * 40 ** 2) / 100 });
  expect(largestError(await scoresOf(embedded), await scoresOf(plain))).toBeLessThan(1e-5);
});

test.each([LaplacianEmbeddedRls, LaplacianEmbeddedSvr])(
  'the sparse eigensolver spreads two labels over their islands (%#)',
  async (Method) => {
    const islands = blobs({ rows: 520, gap: 30 });
    const model = await new Method({ components: 4, gammaI: 1e4, kernel: 'linear' }).fit(
      islands.X,
      hideLabels(islands.y, 2),
    );
    expect([model.labels, model.report.converged]).toEqual([islands.y, true]);
  },
);

test('gkm with a squared graph term tends to lapsvm', async () => {
  const graphs = [X.slice(10).map((_, k) => [k + 10, k, 1])];
  const stochastic = new GraphKernelMachine({ smoothnessPower: 2, c: 8, gammaI: 4, maxIterations: 2e5 });
  const exact = new LaplacianSvm({
    intercept: false,
    normalized: false,
    gammaA: 1 / 16,
    gammaI: (4 * 40 ** 2) / (8 * 30),
  });
  expect(
    largestError(await scoresOf(stochastic, X, y, { graphs }), await scoresOf(exact, X, y, { graphs })),
  ).toBeLessThan(0.03);
});

test.each(['rbf', 'linear'])(
  'gkm takes the same steps whether or not it holds the Gram matrix (%s)',
  async (kernel) => {
    const graphs = [X.slice(10).map((_, k) => [k + 10, k, 1])];
    const estimator = new GraphKernelMachine({
      kernel,
      gamma: 1,
      intercept: true,
      loss: 'logistic',
      smoothnessPower: 2,
      maxIterations: 1000,
    });
    const unused = normalRows(1600, 2);
    const windowed = await scoresOf(estimator, [...X, ...unused], [...y, ...unused.map(() => null)], { graphs });
    expect(largestError(windowed, await scoresOf(estimator, X, y, { graphs }))).toBeLessThan(1e-6);
  },
);

test('gkm stays finite under a harsh graph term, and a tube of 0 is the L1 loss', async () => {
  expect(
    (await scoresOf(new GraphKernelMachine({ gammaI: 1e6, smoothnessPower: 5 }))).to1DArray().every(Number.isFinite),
  ).toBe(true);
  const [tube, l1] = await Promise.all(
    [{ task: 'regression', epsilon: 0 }, { loss: 'l1' }].map((options) => new GraphKernelMachine(options).fit(X, y)),
  );
  expect([tube.classes, tube.predict(query)]).toEqual([undefined, l1.predict(query)]);
  expect(() => new GraphKernelMachine({ task: 'regression', loss: 'hinge' })).toThrow(/does not suit/);
});

test.each(['fast', 'exact'])('momr: a stream may be cut, and saved, anywhere (%s)', async (solver) => {
  const stream = blobs({ rows: 150, classes: 3 });
  const labels = stream.y.map((label, i) => (i % 7 === 3 ? label : null));
  const estimator = new OnlineManifoldLearner({
    solver,
    gamma: 1,
    sigma: 1,
    gammaI: 0.2,
    bufferSize: 12,
    classes: [0, 1, 2],
  });
  const whole = await estimator.fit(stream.X, labels);
  const first = await estimator.fit(stream.X.slice(0, 2), labels.slice(0, 2));
  first.update(stream.X.slice(2, 70), labels.slice(2, 70));
  const model = loadModel(JSON.parse(JSON.stringify(first)));
  expect(() =>
    model.update(
      [
        [0, 0],
        [1, 1],
      ],
      [0, 5],
    ),
  ).toThrow(/one of the classes/);
  for (let i = 70; i < 150; i++) model.update([stream.X[i]], [labels[i]]);
  expect(largestError(model.scores(query), whole.scores(query))).toBeLessThan(1e-10);
  expect([model.details.bufferRows, whole.details.bufferRows.length]).toEqual([whole.details.bufferRows, 12]);
});

test('momr: an unclipped label step puts its row on the margin', async () => {
  for (const solver of ['fast', 'exact']) {
    const model = await new OnlineManifoldLearner({ solver, c: 100, gammaI: 0.5 }).fit(X, y);
    model.update([[-1.5, 0]], [0]);
    model.update([[-1.5, 0.1]], [1]);
    expect(model.scores([[-1.5, 0.1]]).get(0, 1)).toBeCloseTo(1, 10);
  }
});
