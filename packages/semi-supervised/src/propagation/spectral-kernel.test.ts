import { blobs, hideLabels, largestError } from '@twinfold/testing';
import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { SpectralKernel } from './spectral-kernel.ts';

const { X, y } = blobs({ rows: 50, gap: 2 });
const shown = hideLabels(y, 12);
const fit = (options, rows = X, labels = shown, side = {}) =>
  new SpectralKernel({ components: 15, tolerance: 1e-10, ...options }).fit(rows, labels, side);
const falls = (values) => values.every((value, i) => value >= 0 && (i === 0 || value <= values[i - 1] + 1e-12));

test('a wider cone aligns better, and every learned spectrum better than a fixed one', async () => {
  const details = {};
  for (const spectrum of SpectralKernel.method.options.spectrum.choices)
    details[spectrum] = (await fit({ spectrum, normalized: true })).details;
  const { 'max-alignment': free, 'improved-order': improved, order, ...fixed } = details;
  expect(falls([free.alignment, improved.alignment, order.alignment])).toBe(true);
  for (const { alignment, spectrum } of Object.values(fixed))
    expect(falls([order.alignment, alignment]) && falls(spectrum)).toBe(true);
  expect([falls(order.spectrum), falls(improved.spectrum.slice(1)), falls(free.spectrum)]).toEqual([true, true, false]);
});

test('on a broken graph improved-order is order, and a part without labels is left out', async () => {
  const rows = X.map(([a, b], i) => [a + 100 * (i >= 38 ? 2 : y[i]), b]);
  const [improved, order] = [await fit({}, rows), await fit({ spectrum: 'order' }, rows)];
  expect(improved.details.spectrum).toEqual(order.details.spectrum);
  expect([improved.details.eigenvalues.lastIndexOf(0), improved.details.unreached]).toEqual([1, 12]);
  expect([improved.embedding.getRow(40).some(Boolean), improved.trainingScores.getRow(40)]).toEqual([false, [0, 0]]);
});

test('with all eigenvectors the Gaussian field is a multiple of (L + ridge·I)⁻¹', async () => {
  const graphs = [
    [
      [0, 1, 1],
      [1, 2, 2],
    ],
  ];
  const { embedding } = await fit({ spectrum: 'gaussian-field', ridge: 0.5 }, X.slice(0, 3), [0, null, 1], { graphs });
  const kernel = embedding.mmul(embedding.transpose());
  const want = inverse(
    new Matrix([
      [1.5, -1, 0],
      [-1, 3.5, -2],
      [0, -2, 2.5],
    ]),
  );
  expect(largestError(kernel.div(kernel.get(0, 0) / want.get(0, 0)), want)).toBeLessThan(1e-10);
});

test('warns of a spectrum that is all constant, and refuses a walk on the plain Laplacian', async () => {
  expect((await fit({ spectrum: 'diffusion', diffusionTime: 1e6 })).report.warnings.join()).toMatch(/weighted alike/);
  expect(() => new SpectralKernel({ spectrum: 'cosine', normalized: false })).toThrow(/normalized/);
});

test('too many rows are refused before the neighbour search', async () => {
  const rows = Array.from({ length: 200_000 }, (_, i) => [i]);
  const shares = [];
  const fitting = new SpectralKernel().fit(
    rows,
    rows.map((_, i) => (i < 2 ? i : null)),
    { onProgress: ({ fraction }) => shares.push(fraction) },
  );
  await expect(fitting).rejects.toMatchObject({ code: 'too-large', message: expect.stringMatching(/label-spreading/) });
  expect(shares.filter((share) => share > 0)).toEqual([]);
});
