import { blobs, hideLabels, largestError, normalRows } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { GraphCombination } from './graph-combination.ts';
import { LabelSpreading } from './label-spreading.ts';

const { X, y } = blobs({ rows: 30, classes: 3 });
const shown = hideLabels(y, 9);
const chain = (hop, weight = 1) => y.slice(hop).map((_, i) => [i, i + hop, weight]);
const graphs = [chain(1), chain(2), chain(3, 0.1), chain(4)];
const fit = (options, side = { graphs }, rows = X) =>
  new GraphCombination({ normalized: false, tolerance: 1e-10, ...options }).fit(rows, shown, side);

test('the weighted graphs are equally rough, and the unweighted one is smoother and can be removed', async () => {
  const { details, trainingScores: F, report } = await fit({ c0: 10 });
  const roughness = graphs.map((edges) =>
    edges.reduce((total, [i, j, weight]) => total + weight * F.getRowVector(i).sub(F.getRowVector(j)).norm() ** 2, 0),
  );
  expect([report.converged, details.graphWeights[2]]).toEqual([true, 0]);
  expect(largestError([roughness[1], roughness[3]], [roughness[0], roughness[0]])).toBeLessThan(1e-7);
  expect(roughness[2]).toBeLessThan(roughness[0]);
  expect(
    largestError(
      F.sum('row'),
      y.map(() => 0),
    ),
  ).toBeLessThan(1e-12);
  const fewer = await fit({ c0: 10 }, { graphs: [graphs[3], graphs[1], graphs[0]] });
  expect(largestError(fewer.trainingScores, F)).toBeLessThan(1e-7);
  expect(
    largestError(
      fewer.details.graphWeights,
      [3, 1, 0].map((k) => details.graphWeights[k]),
    ),
  ).toBeLessThan(1e-5);
});

test('c0 = c/m gives equal weights, and one graph labels as label-spreading does', async () => {
  expect((await fit({ c0: 2.5 })).details.graphWeights).toEqual([2.5, 2.5, 2.5, 2.5]);
  expect((await fit({ c: 4, normalized: true }, {})).labels).toEqual(
    (await new LabelSpreading({ alpha: 0.8 }).fit(X, shown)).labels,
  );
});

test('a view of noise gets the most weight', async () => {
  const noise = normalRows(30, 2, 9);
  const rows = X.map((row, i) => [...row, ...noise[i]]);
  const { graphWeights } = (
    await fit(
      { neighbors: 5, normalized: true },
      {
        views: [
          [0, 1],
          [2, 3],
        ],
      },
      rows,
    )
  ).details;
  expect(graphWeights[1]).toBeGreaterThan(graphWeights[0]);
});

test('refuses graphs and views together, and warns at its cap', async () => {
  await expect(fit({}, { graphs, views: [[0], [1]] })).rejects.toThrow(/not both/);
  expect((await fit({ maxIterations: 1 })).report.converged).toBe(false);
});
