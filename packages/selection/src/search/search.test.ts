import { Monitor } from '@twinfold/core';
import { expect, test } from 'vitest';
import { kFold } from '../index.ts';
import { expandGrid, runSearch } from '../internal.ts';

const candidates = expandGrid({ c: [1, 2, 3, 4, 5], gamma: [1, 2, 3, 4, 5, 6] }).map((options) => ({ options }));

/** The error is least at c = 4, gamma = 2; c = 1 cannot be fitted. */
function plan(changes = {}) {
  const fitted = [];
  const evaluate = async (group, { train }, deadline = Infinity) =>
    group.slice(0, Date.now() > deadline ? 1 : undefined).map(({ options: { c, gamma } }) => {
      fitted.push(train.length);
      if (c === 1 && gamma > 1) return { failure: { code: 'invalid-option', message: 'c is too small' } };
      return { predictions: { truth: [0], predicted: [Math.hypot(c - 4, gamma - 2)] }, converged: true, seconds: 0 };
    });
  return { fitted, evaluate, splits: kFold(10000), metric: 'rmse', monitor: new Monitor(), concurrency: 3, ...changes };
}

test('a grid varies its first option fastest', () => {
  expect(expandGrid({ c: [1, 2], gamma: [3, 4] }, { seed: 5 }).map(Object.values)).toEqual([
    [5, 1, 3],
    [5, 2, 3],
    [5, 1, 4],
    [5, 2, 4],
  ]);
});

test('a grid search ranks every candidate, failures last', async () => {
  const trials = await runSearch(candidates, plan(), {});
  expect(trials).toHaveLength(30);
  expect(trials[0]).toMatchObject({ options: { c: 4, gamma: 2 }, mean: 0, scores: [0, 0, 0, 0, 0] });
  expect(trials.map(({ predictions }) => predictions?.length).filter(Boolean)).toEqual([5]);
  expect(trials.at(-1).failure.message).toBe('c is too small');
  await expect(runSearch([candidates[5]], plan(), {})).rejects.toThrow('c is too small');
});

test('halving finds the same winner on a fraction of the rows', async () => {
  const halving = plan();
  const trials = await runSearch(candidates, halving, { strategy: 'halving' });
  expect([trials.length, trials[0].options, trials[0].rows]).toEqual([30, { c: 4, gamma: 2 }, 8000]);
  expect(halving.fitted.reduce((total, rows) => total + rows)).toBeLessThan((30 * 5 * 8000) / 6);
});

test('a random search draws by its seed', async () => {
  const drawn = async (seed) =>
    (await runSearch(candidates, plan(), { strategy: 'random', trials: 7, seed })).map(({ options }) => options);
  expect(await drawn(1)).toHaveLength(7);
  expect(await drawn(1)).toEqual(await drawn(1));
  expect(await drawn(1)).not.toEqual(await drawn(2));
});

test.each(['grid', 'halving'])('past its deadline, %s still finishes one candidate on every fold', async (strategy) => {
  const trials = await runSearch(candidates, plan({ deadline: 0 }), { strategy });
  expect(trials.map(({ scores, rows }) => [scores.length, rows])).toEqual([[5, 8000]]);
});

test('a Bayesian search finds an optimum between the points of its grid', async () => {
  const evaluate = async (group) =>
    group.map(({ options: { c, nu } }) => ({
      predictions: { truth: [0], predicted: [1 + Math.log10(c / 3) ** 2 + 10 * (nu - 0.37) ** 2] },
      converged: true,
      seconds: 0,
    }));
  const coarse = expandGrid({ c: [0.1, 1, 10, 100], nu: [0.1, 0.3, 0.5] }).map((options) => ({ options }));
  const [best] = await runSearch(coarse, plan({ evaluate }), { strategy: 'bayesian' });
  expect([best.rows, best.options]).toEqual([8000, { c: expect.closeTo(3, 0), nu: expect.closeTo(0.37, 1.5) }]);
});
