import { FitCache, Monitor, range } from '@twinfold/core';
import { moons } from '@twinfold/data';
import { ReportBuilder } from '@twinfold/estimator';
import { blobs, largestError, normalRows } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { autoLabel, CsrMatrix, DenseMatrix, datasetOf, label, loadModel, methods } from '../index.ts';
import { spreadingCandidates, wholeGraphCandidate } from './graph-candidates.ts';
import { shareShift } from './probabilities.ts';
import { viewsOf } from './views.ts';

const { X, y: truth } = blobs({ rows: 90, columns: 4, classes: 3, gap: 5 });
const y = truth.map((code, i) => (i < 24 ? code : null));
const wrong = (labels, want = truth) => labels.filter((found, i) => found !== want[i]).length;

test('it fills the blanks, keeps even a wrong label, and survives its file', async () => {
  const given = y.with(0, (y[0] + 1) % 3);
  const model = await autoLabel(X, given);
  expect(model.labels.slice(0, 24)).toEqual(given.slice(0, 24));
  expect(wrong(model.labels)).toBeLessThan(6);
  const copy = loadModel(JSON.parse(JSON.stringify(model)));
  expect(copy.scores(X)).toEqual(model.scores(X));
  expect(copy.predict([])).toEqual([]);
  for (const total of model.scores(X).exp().sum('row')) expect(total).toBeCloseTo(1, 9);
  expect(methods.map(({ id }) => id)).not.toContain('auto-label');
});

test('the unlabelled rows help on two moons', async () => {
  const data = moons({ rows: 300, noise: 0.06 });
  const seen = [0, 0];
  const model = await autoLabel(
    data.X,
    Array.from(data.y, (code) => (seen[code]++ < 10 ? code : null)),
  );
  expect([wrong(model.labels, data.y) < 8, model.details.gain]).toEqual([true, true]);
});

test('wide sparse rows give what dense ones do', async () => {
  const noise = normalRows(40, 60, 1);
  const wide = DenseMatrix.fromRows(noise.map((row, i) => [...X[i], ...row.map((entry) => (entry > 1 ? entry : 0))]));
  const [dense, sparse] = [
    await autoLabel(wide, y.slice(0, 40)),
    await autoLabel(CsrMatrix.from(wide), y.slice(0, 40)),
  ];
  expect(largestError(sparse.trainingScores.to1DArray(), dense.trainingScores.to1DArray())).toBeLessThan(1e-3);
});

test('one label per class warns, and constant columns are refused', async () => {
  const model = await autoLabel(
    X,
    truth.map((code, i) => (truth.indexOf(code) === i ? code : null)),
  );
  expect([wrong(model.labels) < 10, model.details.estimatedError]).toEqual([true, undefined]);
  expect(model.report.warnings.join()).toMatch(/one label per class/);
  await expect(
    autoLabel(
      X.map(() => [0.1, 7]),
      y,
    ),
  ).rejects.toThrow(/No column varies/);
});

test('held-out scores on a graph are those of a fit without the row', async () => {
  const rows = DenseMatrix.fromRows(blobs({ rows: 60, columns: 3, classes: 2, gap: 1 }).X);
  const monitor = new Monitor();
  const [view] = await viewsOf(rows, monitor);
  const lesson = (count) => {
    const Y = DenseMatrix.fromFunction(count, 2, (i, k) => Number(i % 2 === k));
    return { view, labelled: range(count), Y, seed: 0, monitor, report: new ReportBuilder(), cache: new FitCache() };
  };
  const others = { rows: range(0), Y: new DenseMatrix(0, 2) };
  for (const candidateOf of [
    async (count) => (await spreadingCandidates(lesson(count)).next()).value,
    (count) => wholeGraphCandidate({ X: rows, judged: range(count), others }, lesson(count)),
  ]) {
    const [all, without] = [await candidateOf(8), await (await candidateOf(7)).fit()];
    expect(largestError([...all.heldOut.row(7)], [...without.terms[0].known.scores.row(7)])).toBeLessThan(1e-4);
  }
});

test('a table larger than the pool is labelled on its whole graph, where only that joins the rows', async () => {
  // Two arms of a spiral, which wind too closely for a sample of the rows to follow.
  const arms = Array.from({ length: 10_000 }, (_, i) => i % 2);
  const points = arms.map((arm, i) => {
    const turn = 6 + 50 * Math.sqrt(((i >> 1) * 0.618034) % 1);
    return [turn * Math.cos(turn + arm * Math.PI), turn * Math.sin(turn + arm * Math.PI)];
  });
  const model = await autoLabel(
    points,
    arms.map((arm, i) => (i < 120 ? arm : null)),
  );
  expect(model.details.families['whole-graph']).toBeGreaterThan(0.9);
  expect(wrong(model.labels, arms)).toBeLessThan(300);
});

test('class shares follow the blank rows, but not a bias that the held-out rows show too', () => {
  const chances = (sure, count) => DenseMatrix.fromFunction(400, 2, (i, k) => Math.abs(k - sure[Number(i >= count)]));
  const [first, second] = shareShift(chances([0.95, 0.05], 360), chances([0.95, 0.05], 200), 1);
  expect(first - second).toBeGreaterThan(Math.log(5));
  const biased = chances([0.95, 0.4], 200);
  expect(largestError([...shareShift(biased, biased, 1)], [0, 0])).toBeLessThan(1e-12);
});

test('label gives the policy the columns as they are', async () => {
  const rows = X.map((row, i) => [100 * row[0], ...row.slice(1), y[i]]);
  const { confidence } = await label(datasetOf(rows, { task: 'classification' }));
  const { trainingScores } = await autoLabel(
    rows.map((row) => row.slice(0, -1)),
    y,
  );
  expect([...confidence]).toEqual(X.map((_, row) => Math.exp(trainingScores.maxRow(row))));
});

test('label fills a numeric target in its own units', async () => {
  const plane = ([a, b]) => 1000 + 10 * a - 5 * b;
  const dataset = datasetOf(X.map((row, i) => [...row, i < 30 ? plane(row) : null]));
  for (const method of [undefined, 'svr']) {
    const result = await label(dataset, { method, options: method && { kernel: 'linear', epsilon: 0.01 }, suggest: 3 });
    expect(Math.max(...result.labels.map((value, i) => Math.abs(value - plane(X[i]))))).toBeLessThan(3);
    expect(result.estimatedError).toBeLessThan(2);
    expect(result.suggestions.filter((row) => result.inferred[row])).toHaveLength(3);
  }
  await expect(label(dataset, { method: 'label-spreading' })).rejects.toThrow(/does classification/);
});
