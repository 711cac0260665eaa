import { blobs, largestError, normalRows } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { MultiViewTwinSvm } from '../../index.ts';

const first = blobs({ rows: 40, gap: 2 });
const second = blobs({ rows: 40, gap: 2, seed: 4 });
const [X, y] = [first.X.map((row, i) => [...row, ...second.X[i]]), first.y];
const views = [
  [0, 1],
  [2, 3],
];
const query = normalRows(9, 4, 9);
const fit = (options, rows = X, side = { views }) =>
  new MultiViewTwinSvm({ tolerance: 1e-7, ...options }).fit(rows, y, side);

test('two-view scores are the mean of the one-view scores, which read nothing else', async () => {
  const model = await fit();
  const fromA = model.scores(
    query.map(([a, b]) => [a, b, NaN]),
    { views: [[0, 1], []] },
  );
  const fromB = model.scores(
    query.map(([, , c, d]) => [d, c]),
    { views: [[], [1, 0]] },
  );
  expect(largestError(fromA.add(fromB).div(2), model.scores(query))).toBeLessThan(1e-12);
  for (const wrong of [[[], []], [[0], []], [[0, 1]], [[0, 9], []]])
    expect(() => model.predict(query, { views: wrong })).toThrow(/views/);
  await expect(fit({}, X, { views: [[0, 1], []] })).rejects.toThrow(/exactly two/);
});

test('the objective never rises, and swapping the views changes nothing', async () => {
  const models = await Promise.all([1, 2, 4, 100].map((maxRounds) => fit({ maxRounds, cB: 0.5 })));
  for (let k = 1; k < 4; k++) expect(models[k].details.objective).toBeLessThan(models[k - 1].details.objective + 1e-5);
  expect([models[0].report.converged, models[3].report.converged]).toEqual([false, true]);
  const swapped = await fit({ cA: 0.5 }, X, { views: views.toReversed() });
  expect(largestError(swapped.scores(query), models[3].scores(query))).toBeLessThan(1e-4);
});

test('a view that learns nothing is treated as missing', async () => {
  const model = await fit(
    { kernel: 'linear' },
    X.map(([a, b]) => [a, b, 1, 1]),
  );
  expect(model.report.warnings.join()).toMatch(/View B learnt nothing/);
  expect(model.scores(query)).toEqual(model.scores(query, { views: [[0, 1], []] }));
  expect(() => model.predict(query, { views: [[], [2, 3]] })).toThrow(/cannot predict alone/);
  await expect(
    fit(
      {},
      X.map(() => [1, 1, 1, 1]),
    ),
  ).rejects.toThrow(/more neighbors or less coupling/);
});
