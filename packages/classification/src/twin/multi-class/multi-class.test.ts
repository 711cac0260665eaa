import { blobs, largestError, normalRows } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { KnnWeightedMulticlassTwinSvm, RampMulticlassTwinSvm, TwinKSvc, TwinSvm } from '../../index.ts';

const { X, y } = blobs({ rows: 75, classes: 3, gap: 3 });
const noisy = y.map((label, i) => (i % 8 ? label : (label + 1) % 3));
const query = normalRows(12, 2, 9);
const tight = { tolerance: 1e-9 };

test('the ramp objective never rises, and without a cut it is kwmtsvm', async () => {
  const fit = (options) => new RampMulticlassTwinSvm({ ...tight, s1: 0.4, s2: 0.4, ...options }).fit(X, noisy);
  const models = await Promise.all([1, 2, 3, 50].map((maxRounds) => fit({ maxRounds })));
  for (let k = 1; k < 4; k++) expect(models[k].details.objective).toBeLessThan(models[k - 1].details.objective + 1e-7);
  expect([models[0].report.converged, models[3].report.converged]).toEqual([false, true]);
  expect(models[3].details.outliers.length).toBeGreaterThan(0);
  const uncut = await fit({ s1: -1e9, s2: -1e9 });
  expect(uncut.details.outliers).toEqual([]);
  expect(uncut.scores(query)).toEqual((await new KnnWeightedMulticlassTwinSvm(tight).fit(X, noisy)).scores(query));
  expect(() => new RampMulticlassTwinSvm({ s4: 0.9 })).toThrow(/s4 must be below/);
});

test.each([TwinKSvc, KnnWeightedMulticlassTwinSvm, RampMulticlassTwinSvm])(
  'renaming the classes permutes the columns',
  async (Method) => {
    const scores = async (labels) => (await new Method({ ...tight, c2: 0.5 }).fit(X, labels)).scores(query).to2DArray();
    const reversed = (await scores(noisy.map((label) => -label))).map((row) => row.toReversed());
    expect(largestError(reversed, await scores(noisy))).toBeLessThan(1e-6);
  },
);

test('on two classes, twin-ksvc has the planes of tsvm', async () => {
  const two = y.map((label) => Math.min(label, 1));
  const scores = (await new TwinKSvc({ ...tight, c1: 2, c3: 0.5 }).fit(X, two)).scores(query).to2DArray();
  const squashed = scores.map((row) => row.map((score) => 3 * Math.abs(score - Math.round(score))));
  const twin = await new TwinSvm({ ...tight, c1: 0.5, c2: 2, ridge: 1 }).fit(X, two);
  expect(
    largestError(
      squashed.map((row) => row.map((value) => -value / (1 - value))),
      twin.scores(query),
    ),
  ).toBeLessThan(1e-6);
});
