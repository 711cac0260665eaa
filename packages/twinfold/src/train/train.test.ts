import { blobs, largestError, normalRows, readExample } from '@twinfold/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { datasetOf, fitPipeline, loadModel, Svm, search, TwinBoundedSvm, train } from '../index.ts';

const { X, y } = blobs({ rows: 90, gap: 5, classes: 3 });
const records = X.map(([a, b], i) => ({
  size: 1000 * a,
  depth: i % 11 ? b : null,
  colour: ['red', 'blue'][i % 2],
  kind: ['ash', 'beech', 'cedar'][y[i]],
}));

describe('a trained pipeline', async () => {
  const { model, metrics, baseline } = await train(datasetOf(records), { method: 'svm' });
  const file = JSON.parse(JSON.stringify(model));

  test('learns through scale, text and gaps', () => {
    expect(metrics.accuracy).toBeGreaterThan(0.9);
    expect(baseline.accuracy).toBeCloseTo(1 / 3);
  });

  test('is the same after loading, by name or by position', () => {
    const copy = loadModel(file);
    expect(copy.probabilities(records)).toEqual(model.probabilities(records));
    expect(copy.predict(records.map(({ size, depth, colour }) => [size, depth, colour]))).toEqual(
      model.predict(records),
    );
    expect(copy.predict(records.map(({ size, depth, colour }) => ({ colour, extra: 1, depth, size })))).toEqual(
      model.predict(records),
    );
  });

  test('refuses a file with any character changed, or loads it unharmed', () => {
    const text = JSON.stringify(file);
    const outcomeOf = (edited) => {
      try {
        return loadModel(JSON.parse(edited)).scores(records);
      } catch (error) {
        return error;
      }
    };
    const property = fc.property(fc.nat(text.length - 1), fc.constantFrom(...'09aZ"{[-e', ''), (at, letter) => {
      const outcome = outcomeOf(text.slice(0, at) + letter + text.slice(at + 1));
      if (outcome instanceof Error) expect(['SyntaxError', 'TwinfoldError']).toContain(outcome.name);
      else expect(outcome).toEqual(model.scores(records));
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
    expect(outcomeOf(text.replace('{', '{"__proto__":{"polluted":1},')).code).toBe('invalid-model');
    expect({}.polluted).toBeUndefined();
  });
});

test('a held-out row leaks nothing into the preprocessing', async () => {
  const rows = normalRows(40, 1).map(([x], i) => [x + 4 * (i % 2), i % 2]);
  const heldOutScores = async (first) =>
    (await train(datasetOf(rows.with(0, [first, 0])), { method: 'svm', tune: false })).trials[0].predictions.map(
      ({ scores }) => scores.data,
    );
  const [before, after] = [await heldOutScores(0), await heldOutScores(1e6)];
  // Only in the fold that holds the row out do the other rows keep their scores.
  expect(before.filter((scores, fold) => largestError(scores.slice(2), after[fold].slice(2)) === 0)).toHaveLength(1);
});

test('an option is not searched where the one that replaces it is given', async () => {
  const rows = normalRows(40, 1).map(([x], i) => [x + 4 * (i % 2), i % 2]);
  const { trials } = await train(datasetOf(rows), { method: 'mmhs-svm', options: { c2: 2 } });
  expect(trials.filter(({ failure, options }) => failure || 'nu' in options)).toEqual([]);
});

test.each([Svm, TwinBoundedSvm])('shared work and warm starts leave the scores of cold fits', async (Estimator) => {
  const iris = readExample('iris');
  const penalty = Estimator === Svm ? 'c' : 'c1';
  const settings = { options: { tolerance: 1e-7 }, metric: 'auc' };
  const { trials } = await search(Estimator, iris.X, iris.y, {
    ...settings,
    grid: { [penalty]: [0.1, 1, 10], gamma: [0.05, 0.5] },
  });
  for (const { options, scores } of trials)
    expect((await search(Estimator, iris.X, iris.y, { ...settings, options, grid: {} })).trials[0].scores).toEqual(
      scores,
    );
});

test('many rows get a reduced basis, and unequal classes a warning', async () => {
  const large = blobs({ rows: 1200 });
  const { options, warnings } = await train(
    datasetOf(large.X.map((row, i) => [...row, i % 10 === 1 ? 'rare' : 'usual'])),
    { method: 'lstsvm', tune: false, folds: 2 },
  );
  expect(options.basis).toBe(300);
  expect(warnings).toEqual([expect.stringMatching(/90.0%.*accuracy misleads/)]);
});

test('rows with a blank target are left out of a supervised fit', async () => {
  const model = await fitPipeline(datasetOf([...records, { ...records[0], size: 1e9, kind: null }]), {
    method: 'tsvm',
  });
  expect(model.scores(records)).toEqual((await fitPipeline(datasetOf(records), { method: 'tsvm' })).scores(records));
});
