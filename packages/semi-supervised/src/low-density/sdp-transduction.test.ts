import { blobs, hideLabels, largestError, normalRows } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { SdpTransduction } from './sdp-transduction.ts';

const { X, y } = blobs({ rows: 10, gap: 2 });
const shown = hideLabels(y, 4);
const fit = (options, labels = shown) =>
  new SdpTransduction({ gamma: 0.5, c: 1, tolerance: 1e-7, ...options }).fit(X, labels);

test('the best of all labellings lies between the relaxed objective and its own', async () => {
  const objectives = [];
  for (let bits = 0; bits < 64; bits++)
    objectives.push(
      (
        await fit(
          {},
          shown.map((label, i) => label ?? (bits >> (i - 4)) & 1),
        )
      ).details.objective,
    );
  const { details, report } = await fit({});
  expect(report.converged).toBe(true);
  expect(details.relaxedObjective).toBeLessThanOrEqual(Math.min(...objectives) + 1e-6);
  expect(details.objective).toBeGreaterThanOrEqual(Math.min(...objectives) - 1e-6);
  expect(Math.max(...details.softLabels.map(Math.abs))).toBeLessThanOrEqual(1 + 1e-4);
});

test('the relaxed objective falls as the subspace grows, to that of the full relaxation', async () => {
  const objectives = [];
  for (const components of [1, 2, 4, 7, 50]) objectives.push((await fit({ components })).details.relaxedObjective);
  for (let k = 1; k < objectives.length; k++) expect(objectives[k]).toBeLessThanOrEqual(objectives[k - 1] + 1e-5);
  expect(objectives[3]).toBeCloseTo((await fit({})).details.relaxedObjective, 5);
});

test('exchanging the classes negates the soft labels', async () => {
  const swapped = await fit(
    {},
    shown.map((label) => (label === null ? null : 1 - label)),
  );
  expect(
    largestError(
      swapped.details.softLabels.map((value) => -value),
      (await fit({})).details.softLabels,
    ),
  ).toBeLessThan(1e-6);
});

test('refuses what it cannot do, and names what can', async () => {
  const large = (rows, options) =>
    new SdpTransduction(options).fit(
      normalRows(rows, 2),
      hideLabels(
        Array.from({ length: rows }, (_, i) => i % 2),
        2,
      ),
    );
  await expect(large(601)).rejects.toMatchObject({
    code: 'too-large',
    message: expect.stringMatching(/Set components/),
  });
  await expect(large(2001, { components: 4 })).rejects.toThrow(/Use transductive-svm/);
  await expect(fit({ kernel: 'linear', components: 2 })).rejects.toThrow(/no negative value/);
  expect((await fit({ maxIterations: 3 })).report.converged).toBe(false);
});
