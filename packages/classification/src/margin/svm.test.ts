import { blobs, largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { Svm } from './svm.ts';

test('rows beyond the margin can be dropped, and the model keeps none of them', async () => {
  const { X, y } = blobs({ rows: 120 });
  const svm = new Svm({ gamma: 0.3, tolerance: 1e-9 });
  const model = await svm.fit(X, y);
  const scores = model.scores(X);
  const inMargin = (_, i) => scores.get(i, y[i]) < 1 + 1e-6;
  const again = await svm.fit(X.filter(inMargin), y.filter(inMargin));
  expect(largestError(again.scores(X), scores)).toBeLessThan(1e-6);
  expect(model.toJSON().state.support.rows).toBe(y.filter(inMargin).length);
});

test('a row on the boundary goes to the first class', async () => {
  const model = await new Svm({ kernel: 'linear' }).fit([[-1], [1]], ['b', 'a']);
  expect(model.predict([[-2], [0], [2]])).toEqual(['b', 'a', 'a']);
});

test('one-vs-rest gives the signed function of each class', async () => {
  const { X, y } = blobs({ classes: 3 });
  const all = await new Svm({ multiclass: 'ovr' }).fit(X, y);
  const last = await new Svm().fit(
    X,
    y.map((label) => Number(label === 2)),
  );
  expect(largestError(all.scores(X).getColumn(2), last.scores(X).getColumn(1))).toBeLessThan(1e-12);
});
