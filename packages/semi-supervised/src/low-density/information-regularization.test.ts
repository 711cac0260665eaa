import { blobs, hideLabels, largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { InformationRegularization } from './information-regularization.ts';

const { X, y } = blobs({ rows: 45, classes: 3 });
const shown = hideLabels(y, 6);
const fit = (options, rows = X, labels = shown, side = {}) =>
  new InformationRegularization(options).fit(rows, labels, side);

test.each(['neighbors', 'edges'])(
  'no sweep over %s raises the objective, and rows stay distributions',
  async (regions) => {
    let last = Infinity;
    for (const maxIterations of [1, 2, 3, 5, 20]) {
      const { details, trainingScores } = await fit({ regions, lambda: 10, maxIterations });
      expect(details.objective).toBeLessThan(last);
      expect(
        largestError(
          trainingScores.sum('row'),
          y.map(() => 1),
        ),
      ).toBeLessThan(1e-12);
      last = details.objective;
    }
  },
);

test('a small lambda tends to clamping', async () => {
  expect(
    largestError((await fit({ lambda: 1e-6 })).trainingScores, (await fit({ clamp: true })).trainingScores),
  ).toBeLessThan(1e-3);
});

test('a region passes its one label on, and a row in no region stays uniform', async () => {
  const words = [
    [1, 0, 0],
    [0, 1, 0],
    [2, 0, 0],
    [5, 0, 0],
    [0, 0, 0],
    [0, 0, 0],
  ];
  const model = await fit({ regions: 'features' }, words, ['a', 'b', null, null, null, 'b']);
  expect(
    largestError(model.trainingScores, [
      [1, 0],
      [0, 1],
      [1, 0],
      [1, 0],
      [0.5, 0.5],
      [0, 1],
    ]),
  ).toBeLessThan(1e-4);
  expect(model.scores([[0, 0, 4]]).to1DArray()).toEqual([0.5, 0.5]);
  expect(model.report.warnings.join()).toMatch(/2 rows lie in no region/);
});

test('the edges of given graphs are the regions by default', async () => {
  const graphs = [
    [
      [0, 3, 1],
      [1, 2, 1],
    ],
  ];
  const model = await fit({}, [[0], [9], [1], [8]], ['a', 'b', null, null], { graphs });
  expect(model.labels).toEqual(['a', 'b', 'b', 'a']);
});

test('the logistic variant ignores rotation and shift, and warns where it has no minimum', async () => {
  const options = { variant: 'logistic', tolerance: 1e-9 };
  const moved = X.map(([a, b]) => [0.6 * a + 0.8 * b + 30, 0.8 * a - 0.6 * b]);
  expect(largestError((await fit(options, moved)).trainingScores, (await fit(options)).trainingScores)).toBeLessThan(
    1e-6,
  );
  const sharp = await fit({ variant: 'logistic', densityVariance: 0 }, [[-2], [2], [-3], [3]], [0, 1, null, null]);
  expect(sharp.report.warnings.join()).toMatch(/no minimum/);
});
