import { expect, test } from 'vitest';
import { accuracy, auc, balancedAccuracy, confusionMatrix, f1, gMean, mae, r2, rmse } from '../index.ts';

test('classification metrics, worked by hand', () => {
  const [truth, predicted] = [[...'aaaabb'], [...'aaabbc']];
  expect(confusionMatrix(truth, predicted)).toEqual({
    classes: [...'abc'],
    counts: [
      [3, 1, 0],
      [0, 1, 1],
      [0, 0, 0],
    ],
  });
  expect(accuracy(truth, predicted)).toBeCloseTo(4 / 6);
  expect(balancedAccuracy(truth, predicted)).toBeCloseTo(0.625);
  expect(gMean(truth, predicted)).toBeCloseTo(Math.sqrt(0.375));
  expect(f1(truth, predicted, 'a')).toBeCloseTo(6 / 7);
  expect(f1(truth, predicted)).toBeCloseTo((6 / 7 + 0.5) / 3);
  expect(() => accuracy(truth, [])).toThrow(/0 for 6/);
});

test('AUC is the share of pairs in the right order, ties counting half', () => {
  const scores = [0.1, 0.4, 0.4, 0.8].map((f) => [-f, f]);
  expect(auc([0, 0, 1, 1], scores, [0, 1])).toBeCloseTo(3.5 / 4);
  expect(auc([1, 1, 1, 1], scores, [0, 1])).toBeNaN();
});

test('regression metrics, worked by hand', () => {
  const [truth, predicted] = [
    [3, -0.5, 2, 7],
    [2.5, 0, 2, 8],
  ];
  expect([rmse(truth, predicted) ** 2, mae(truth, predicted), r2(truth, predicted)]).toEqual(
    [0.375, 0.5, 0.948608].map((value) => expect.closeTo(value, 5)),
  );
});
