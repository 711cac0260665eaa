import { largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { chooseFeatures, encode, fitEncoding, readFeatures, readTarget, tableOf } from '../index.ts';
import { findColumns } from '../internal.ts';

const tableWith = (columns) =>
  tableOf(
    Object.values(columns)[0].map((_, row) =>
      Object.fromEntries(Object.entries(columns).map(([name, cells]) => [name, cells[row]])),
    ),
  );
const repeated = (cells, times) => Array(times).fill(cells).flat();
const labelsOf = (cells, options) => {
  const table = tableWith({ y: cells });
  return readTarget(table, table.columns[0], options);
};

test('slips of case merge with a warning, but common codes stay apart', () => {
  const warnings = [];
  expect(
    new Set(labelsOf(['Yes', 'Yes', 'yes ', 'YES', 'No'], { warn: (message) => warnings.push(message) }).y),
  ).toEqual(new Set(['Yes', 'No']));
  expect(warnings).toEqual([expect.stringMatching(/"yes", "YES" are merged with "Yes"/)]);
  expect(new Set(labelsOf(repeated(['hid', 'hId', 'a', 'A'], 5)).y).size).toBe(4);
  expect(new Set(labelsOf(['Yes', 'yes', 'No'], { caseSensitive: true }).y).size).toBe(3);
});

test('numeric labels count by value, and measurements are told from classes', () => {
  expect(labelsOf(['+1', '1.0', '-1', '?'])).toMatchObject({
    task: 'classification',
    y: [1, 1, -1, null],
    spellings: [[1, '+1']],
  });
  expect(labelsOf([1.5, 2.25, 3.5, 9]).task).toBe('regression');
  expect(labelsOf(repeated([...Array(26).keys()], 5)).task).toBe('classification');
  expect(labelsOf([1, 2, 3], { task: 'regression' }).task).toBe('regression');
});

test('a stray word is named, never turned into categories', () => {
  const table = tableWith({ weight: [1, 2, 'n.d.', 4, 5], other: [1, 1, 1, 1, 2] });
  expect(() => chooseFeatures(table, [])).toThrow(/"weight" has "n.d." in row 3.*--missing/);
  expect(chooseFeatures(table, [], { categorical: ['weight'] }).features[0].kind).toBe('category');
});

test('ids and row numbers are left out, with a note', () => {
  const rows = [...Array(30).keys()];
  const table = tableWith({
    n: rows.map((i) => i + 1),
    code: rows.map((i) => `u${i}`),
    customerId: rows.map((i) => i * i),
    size: rows.map((i) => 7 * i),
  });
  const { features, notes } = chooseFeatures(table, []);
  expect([features.map(({ name }) => name), notes.length]).toEqual([['size'], 3]);
  expect(chooseFeatures(table, [], { keep: ['n'] }).features).toHaveLength(2);
  expect(findColumns(table, '2-3')).toEqual(findColumns(table, 'code..customerId'));
});

test('dates become days, and an unclear order is asked for', () => {
  const days = (cells, options) => [...chooseFeatures(tableWith({ day: cells }), [], options).features[0].numbers];
  expect(days(['1970-01-02', '1970-01-01T12:00:00Z', '3 Jan 1970', 'Jan 4, 1970', '05.01.1970'])).toEqual([
    1, 0.5, 2, 3, 4,
  ]);
  expect(days(['02/01/1970', '13/01/1970'])).toEqual([1, 12]);
  expect(() => days(['02/01/1970', '03/01/1970'])).toThrow(/--date-order/);
  expect(days(['02/01/1970', '03/01/1970'], { dateOrder: 'mdy' })).toEqual([31, 59]);
});

test('an encoding is learnt from its rows alone, and applies by name', () => {
  const { features } = chooseFeatures(tableWith({ size: [1, 3, 100], colour: ['red', 'blue', 'green'] }), []);
  const encoding = fitEncoding(features, {}, Int32Array.of(0, 1));
  const warnings = [];
  const other = readFeatures(tableWith({ extra: [0, 0], Colour: ['RED', 'pink'], size: [null, 4] }), encoding);
  expect(encode(encoding, other, { warn: (message) => warnings.push(message) }).to2DArray()).toEqual([
    [0, 0, 1],
    [2, 0, 0],
  ]);
  expect(warnings).toEqual([expect.stringContaining('"pink"')]);
  expect(() => readFeatures(tableWith({ sise: [1], colour: ['red'] }), encoding)).toThrow(
    /lacks the column "size".*"sise"/,
  );
});

test('text becomes sparse counts or tf-idf', () => {
  const { features } = chooseFeatures(tableWith({ note: ['Tea, tea!', 'tea or coffee'] }), [], { text: ['note'] });
  expect(
    encode(fitEncoding(features, { textWeighting: 'counts' }), features)
      .toDense()
      .to2DArray(),
  ).toEqual([
    [2, 0, 0],
    [1, 1, 1],
  ]);
  expect(
    largestError(encode(fitEncoding(features), features).toDense(), [
      [1, 0, 0],
      [0.449436, 0.631667, 0.631667],
    ]),
  ).toBeLessThan(1e-5);
});
