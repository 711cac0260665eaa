import { blobs, hideLabels, largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { HarmonicMixing } from './harmonic-mixing.ts';

const { X, y } = blobs({ rows: 45, classes: 3, gap: 2 });
const shown = hideLabels(y, 9);
const fit = (options, rows = X, labels = shown, side = {}) =>
  new HarmonicMixing({ neighbors: 4, tolerance: 1e-9, ...options }).fit(rows, labels, side);

test.each([{}, { conditionals: 'learned' }, { lifting: false }])(
  'with %o the average is the mean of the single fits',
  async (options) => {
    const { trainingScores } = await fit(options);
    const singles = [];
    for (const neighbors of [1, 3, 4])
      singles.push((await fit({ ...options, neighbors, averaging: false })).trainingScores);
    expect(largestError(singles.reduce((a, b) => a.add(b)).div(3), trainingScores)).toBeLessThan(1e-7);
    expect(
      largestError(
        trainingScores.sum('row'),
        y.map(() => 1),
      ),
    ).toBeLessThan(1e-8);
    expect(trainingScores.min()).toBeGreaterThanOrEqual(0);
  },
);

test('a large ridge makes the learned conditionals the unit ones', async () => {
  const unit = (await fit({})).trainingScores;
  expect(largestError((await fit({ conditionals: 'learned', ridge: 1e9 })).trainingScores, unit)).toBeLessThan(1e-5);
  expect(largestError((await fit({ conditionals: 'learned' })).trainingScores, unit)).toBeGreaterThan(0.01);
});

test('where all neighbours agree with the base, nothing moves', async () => {
  const apart = blobs({ rows: 30, gap: 30 });
  const { trainingScores } = await fit({ conditionals: 'learned' }, apart.X, hideLabels(apart.y, 2));
  expect(largestError(trainingScores.getColumn(1), apart.y)).toBeLessThan(1e-8);
});

test('without a base, rows that listen only to each other keep the class shares', async () => {
  const model = await fit(
    { lifting: false, neighbors: 1 },
    [[0], [1], [2], [2.5], [9], [9.1]],
    [0, 0, 1, null, null, null],
  );
  expect(largestError(model.trainingScores.getColumn(1), [0, 0, 1, 1, 1 / 3, 1 / 3])).toBeLessThan(1e-12);
  expect(model.report.warnings.join()).toMatch(/no label reaches 2 rows/);
});

test('refuses learning without a base, and given graphs', async () => {
  expect(() => new HarmonicMixing({ conditionals: 'learned', lifting: false })).toThrow(/needs lifting/);
  await expect(fit({}, X, shown, { graphs: [[[0, 1, 1]]] })).rejects.toThrow(/no given graphs/);
});
