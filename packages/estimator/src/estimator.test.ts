import { DenseMatrix } from '@twinfold/linalg';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { combineOutputs } from './binary/strategies.ts';
import { defineClassifier, option, stored } from './index.ts';
import { encodeLabels, selectSide } from './internal.ts';

/** Scores every class by its count, whatever the row. */
class Prior extends defineClassifier({
  id: 'prior',
  options: { c1: option.positive('', { default: 1 }), c2: option.positive('', { sameAs: 'c1' }) },
  shape: {
    schema: v.object({ counts: stored.float64 }),
    scores: ({ counts }, query) => DenseMatrix.fromFunction(query.rows, counts.length, (_, code) => counts[code]),
  },
  async fit({ classes, codes }) {
    const counts = Float64Array.from(classes, (_, code) => codes.filter((other) => other === code).length);
    return { state: { counts }, details: { codes, limit: Infinity } };
  },
}) {}

const X = [[1], [2], [3]];

test('classes sort by value or by code point', () => {
  expect(encodeLabels([10, 9, -1], 3).classes).toEqual([-1, 9, 10]);
  expect(encodeLabels(['\u{1F600}', '\uFF5E', 'a', 'B'], 4).classes).toEqual(['B', 'a', '\uFF5E', '\u{1F600}']);
  expect(() => encodeLabels([1, '1'], 2)).toThrow(/"1" at row 1/);
  expect(() => encodeLabels([1, null], 2)).toThrow(/semi-supervised/);
});

test('options fall back on one another, and a slip is named', () => {
  expect(new Prior({ c1: 3 }).options).toEqual({ c1: 3, c2: 3, seed: 0, solver: 'auto' });
  expect(() => new Prior({ C1: 3 })).toThrow(/Did you mean "c1"/);
  expect(() => new Prior({ c1: Infinity })).toThrow(/c1 of prior must be a number above 0/);
});

test('side information is checked and renumbered', async () => {
  await expect(new Prior().fit(X, [0, 1, 1], { mustlink: [] })).rejects.toThrow(/Did you mean "mustLink"/);
  await expect(new Prior().fit(X, [0, 1, 1], { graphs: [[[0, 3, 1]]] })).rejects.toThrow(/graphs\[0\]\[0\]/);
  expect(
    selectSide(
      {
        tasks: [...'abc'],
        graphs: [
          [
            [0, 1, 5],
            [0, 2, 7],
          ],
        ],
      },
      [0, 2],
    ),
  ).toEqual({ tasks: [...'ac'], graphs: [[[0, 1, 7]]] });
});

test('tied votes go to the class with the clearest wins', () => {
  const cycle = DenseMatrix.fromRows([[-1, 3, -1]]);
  const scores = combineOutputs(cycle, 'signed', 3, 'ovo').row(0);
  expect([...scores]).toEqual([1 - 0.25 / 6, 1, 1 + 0.25 / 6].map((score) => expect.closeTo(score, 12)));
  expect([...combineOutputs(cycle, 'signed', 3, 'fuzzy').row(0)]).toEqual([-3, -1, -1]);
});

describe('a model file', async () => {
  const file = JSON.parse(JSON.stringify(await new Prior().fit(X, ['x', 'y', 'y'])));

  test('opens whatever the order of its keys', () => {
    const model = Prior.load(Object.fromEntries(Object.entries(file).reverse()));
    expect(model.predict(X)).toEqual(['y', 'y', 'y']);
    expect(model.details).toEqual({ codes: [0, 1, 1], limit: Infinity });
  });

  test.each([
    [{ version: 2 }, /newer/],
    [{ format: 'other' }, /not a Twinfold model/],
    [{ classes: ['y', 'x'] }, /edited/],
    [{ state: undefined }, /damaged/],
    [{ method: 'svm' }, /"svm"/],
  ])('is refused with %o', (change, cause) => {
    expect(() => Prior.load({ ...file, ...change })).toThrow(cause);
  });
});
