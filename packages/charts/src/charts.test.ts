import { assess } from 'twinfold';
import { expect, test } from 'vitest';
import { tiedRuns } from './charts/critical-difference.tsx';
import { assessmentFigures } from './figures/assessment.ts';
import { byValue } from './figures/map.ts';
import { reportPage } from './page/report.tsx';

const figuresOf = (task, truth, predicted) =>
  assessmentFigures(assess(task, { truth, predicted }), { truth, predicted });
const pageOf = (figures) =>
  reportPage(
    { name: 'train', command: '', facts: {}, notes: [], warnings: [] },
    { headline: '', summary: '', stats: [], figures },
  );

test('a bar joins each longest run of ranks within the critical difference', () => {
  expect(tiedRuns([1, 1.5, 2.2, 2.4, 5], 1)).toEqual([
    [1, 1.5],
    [1.5, 2.4],
  ]);
  expect(tiedRuns([1, 2, 3], 0.5)).toEqual([]);
});

test('the confusion matrix has a row for each true class', () => {
  const [{ chart }] = figuresOf('classification', ['a', 'a', 'a', 'b'], ['a', 'b', 'b', 'b']);
  expect(chart.cells.map((row) => row.map((cell) => cell?.text))).toEqual([
    ['1', '2'],
    [undefined, '1'],
  ]);
});

test('many classes give the commonest mistakes instead', () => {
  const truth = Array.from({ length: 100 }, (_, i) => i % 50);
  const [{ chart }] = figuresOf(
    'classification',
    truth,
    truth.map((label) => (label === 7 ? 8 : label)),
  );
  expect(chart.entries).toMatchObject([{ name: '7 → 8', value: 2 }]);
});

test('numbers are coloured by thirds, and blanks not at all', () => {
  expect(byValue([1, 2, null, 3, 4, 5, 6]).groups).toEqual([0, 0, undefined, 1, 1, 2, 2]);
});

test('constant values, a great many rows and broken characters all draw', () => {
  const many = Array.from({ length: 200_000 }, (_, i) => i);
  const page = pageOf([
    ...figuresOf('regression', [0, 0], [0, 0]),
    ...figuresOf('regression', many, many),
    ...figuresOf('classification', ['\uD800', '\u0001'], ['\uD800', '\uD800']),
  ]);
  expect(page).not.toMatch(/NaN|%01/);
  expect(page.length).toBeLessThan(1e6);
});
