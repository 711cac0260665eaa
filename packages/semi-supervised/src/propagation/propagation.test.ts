import { blobs, largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import {
  LabelPropagation,
  LabelSpreading,
  PoissonLearning,
  QuadraticCriterion,
  SparseGraphIntegration,
  SubsetPropagation,
} from '../methods.ts';

const { X, y: truth } = blobs({ rows: 90, columns: 4, classes: 3, gap: 2 });
const y = truth.map((label, i) => (i < 9 ? label : null));
const scoresOf = async (estimator, rows = X, labels = y, side = {}) =>
  (await estimator.fit(rows, labels, side)).trainingScores.to2DArray();
const chain = (count) => Array.from({ length: count - 1 }, (_, i) => [i, i + 1, 1]);
const line = (count) => Array.from({ length: count }, (_, i) => [i]);
const ends = (count) => line(count).map(([i]) => ({ 0: 'a', [count - 1]: 'b' })[i] ?? null);

test('the harmonic solution on a chain is a straight line', async () => {
  const scores = await scoresOf(new LabelPropagation({ classMass: false }), line(51), ends(51), {
    graphs: [chain(51)],
  });
  expect(
    largestError(
      scores.map(([, b]) => b),
      line(51).map(([i]) => i / 50),
    ),
  ).toBeLessThan(1e-7);
});

test('the quadratic criterion tends to the harmonic solution', async () => {
  const soft = await scoresOf(new QuadraticCriterion({ gammaI: 1e-8, ridge: 0 }));
  expect(largestError(soft.flat(), (await scoresOf(new LabelPropagation())).flat())).toBeLessThan(1e-5);
});

test('passes reach the rows that one run would leave at 0', async () => {
  const model = await new LabelSpreading().fit(line(1000), ends(1000), { graphs: [chain(1000)] });
  expect(model.labels).toEqual(line(1000).map(([i]) => (i < 500 ? 'a' : 'b')));
  expect([model.details.unreached, model.report.converged]).toEqual([0, true]);
});

test('more classes than one block holds are solved alike', async () => {
  const labels = line(200).map(([i]) => (i % 10 === 4 ? Math.floor(i / 10) : null));
  const model = await new LabelPropagation({ classMass: false }).fit(line(200), labels, { graphs: [chain(200)] });
  expect(model.trainingScores.getRow(187).slice(18)).toEqual([expect.closeTo(0.7, 6), expect.closeTo(0.3, 6)]);
});

test.each([LabelPropagation, LabelSpreading, QuadraticCriterion, PoissonLearning, SparseGraphIntegration])(
  'an island without a label is reported, and gets the commonest class (%#)',
  async (Method) => {
    const model = await new Method().fit(line(6), ['a', null, 'b', 'b', null, null], {
      graphs: [[...chain(4), [4, 5, 1]]],
    });
    expect(model.details).toMatchObject({ unreached: 2, unreachedRows: [4, 5] });
    expect(model.labels.slice(4)).toEqual(['b', 'b']);
    expect(model.report.warnings.join()).toMatch(/No label reaches 2 rows/);
  },
);

test('the cap and a prior of the wrong length are not passed over', async () => {
  expect((await new LabelPropagation({ maxIterations: 2 }).fit(X, y)).report.converged).toBe(false);
  await expect(new LabelSpreading({ classPrior: [1, 2] }).fit(X, y)).rejects.toThrow(/2 shares for 3 classes/);
});

test('rows of Poisson scores sum to 0', async () => {
  for (const [a, b, c] of await scoresOf(new PoissonLearning())) expect(a + b + c).toBeCloseTo(0, 6);
});

test('a subset of all rows is the quadratic criterion', async () => {
  const options = { neighbors: 6, sigma: 2, ridge: 1e-6 };
  const subset = await scoresOf(new SubsetPropagation({ ...options, basis: 'full' }));
  expect(largestError(subset.flat(), (await scoresOf(new QuadraticCriterion(options))).flat())).toBeLessThan(1e-5);
});

test('smgi: the objective falls, twins weigh alike, scale is immaterial, and c2 = 0 keeps one graph', async () => {
  const noise = line(60).map(([i]) => [i, (7 * i + 3) % 60, 1]);
  const graphs = [chain(60), noise, chain(60).map(([i, j]) => [i, j, 50])];
  const fit = async (options) =>
    (await new SparseGraphIntegration(options).fit(line(60), ends(60), { graphs })).details;
  const objectives = [];
  for (const maxIterations of [1, 2, 3, 50]) objectives.push((await fit({ maxIterations, c2: 1e-3 })).objective);
  for (const [k, objective] of objectives.slice(1).entries())
    expect(objective).toBeLessThanOrEqual(objectives[k] + 1e-12);
  const { graphWeights } = await fit({});
  expect(graphWeights[0]).toBeCloseTo(graphWeights[2], 9);
  expect(graphWeights[0] + graphWeights[1] + graphWeights[2]).toBeCloseTo(1, 12);
  expect((await fit({ c2: 0 })).graphWeights.toSorted()).toEqual([0, 0, 1]);
});
