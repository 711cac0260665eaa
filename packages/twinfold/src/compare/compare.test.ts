import { blobs, normalRows } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { compare, datasetOf, nestedCrossValidate, Svm, search, stratifiedKFold } from '../index.ts';
import { datasetFromJson, datasetToJson } from '../internal.ts';

const named = (name, { X, y }) => ({ name, dataset: datasetOf(X.map((row, i) => [...row, y[i]])) });
const sets = [named('near', blobs({ gap: 2 })), named('far', blobs({ gap: 9 }))];

test('a failing method is recorded, ranks last and stops nothing', async () => {
  const { table, significance } = await compare(sets, {
    methods: ['svm', 'mpwtsvm'],
    folds: 3,
    grid: { 'svm.c': [0.1, 1] },
  });
  expect([table[1][0].mean, table[1][0].trials.length]).toEqual([1, 3]);
  expect(table[0][1].trials[0].failure).toMatch(/--views/);
  expect(significance).toMatchObject({ over: 'datasets', meanRanks: [1, 2] });
});

test('methods get identical folds', async () => {
  const { table } = await compare(sets, { methods: ['tsvm', 'tbsvm'], tune: false, options: { ridge: 0.1 } });
  expect(table[0][0].trials.map(({ score }) => score)).toEqual(table[0][1].trials.map(({ score }) => score));
  expect(table[0][0].deviation).toBeGreaterThan(0);
});

test('on noise the best cell of a grid flatters, and the nested score does not', async () => {
  const scores = { best: 0, nested: 0 };
  for (let seed = 0; seed < 6; seed++) {
    const [X, { y }] = [normalRows(40, 3, seed), blobs({ rows: 40 })];
    scores.best += (await search(Svm, X, y)).trials[0].mean / 6;
    for (const { score } of await nestedCrossValidate(Svm, X, y, stratifiedKFold(y), { folds: 3 }))
      scores.nested += score / 30;
  }
  expect(scores.best).toBeGreaterThan(scores.nested + 0.04);
  expect(scores.nested).toBeLessThan(0.57);
});

test('regressors, clusterers and semi-supervised methods compare too', async () => {
  const line = normalRows(60, 2);
  const values = await compare([named('line', { X: line, y: line.map(([a, b]) => 100 * a + b) })], {
    methods: ['svr'],
    tune: false,
    options: { kernel: 'linear' },
  });
  expect([values.metric, values.table[0][0].mean < 10]).toEqual(['rmse', true]);
  const clusters = await compare([sets[1]], { methods: ['kmeans', 'tbsvc'], folds: 2 });
  expect([clusters.metric, clusters.table[0][0].mean, clusters.significance.over]).toEqual(['ari', 1, 'folds']);
  const few = await compare([sets[1]], { methods: ['laprls', 'svm'], labels: 10, folds: 2, tune: false });
  expect(few.table[0].map(({ mean }) => mean > 0.9)).toEqual([true, true]);
  await expect(compare(sets, { methods: ['laprls'] })).rejects.toThrow(/--labels/);
});

test('a data set survives the journey as JSON, and other JSON is refused', () => {
  const text = datasetToJson(
    datasetOf([
      { a: 1, b: 'x', y: 'p' },
      { a: null, b: 'z', y: null },
    ]),
  );
  expect(datasetToJson(datasetFromJson(text))).toBe(text);
  expect(() => datasetFromJson('{"rowCount":1e9}')).toThrow(/not a data set/);
});
