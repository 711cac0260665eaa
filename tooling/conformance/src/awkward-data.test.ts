import { normalRows } from '@twinfold/testing';
import { methods } from 'twinfold';
import { describe, expect, test } from 'vitest';
import { profiles } from './profiles.ts';
import { fitSample, numbersOf, positive, sampleOf, usualSample } from './sample.ts';

const noise = positive(normalRows(36, 60, 3));
const rareClass = (count) => (X, classes) => [X, classes.map((code, i) => (i < count ? 2 : code % 2))];

const awkward = {
  'a constant column': (X) => [X.map((row) => [...row, 3, 0])],
  'collinear columns': (X) => [X.map(([a, b]) => [a, b, a + b, 2 * a])],
  'columns scaled from 1e-8 to 1e8': (X) => [X.map(([a, b, c, d]) => [1e-8 * a, b, 1e4 * c, 1e8 * d])],
  'repeated rows': (X) => [X.map((_, i) => X[i % 9])],
  'more columns than rows': (X) => [X.map((row, i) => [...row, ...noise[i]])],
  'a class of one row': rareClass(1),
  'a class of two rows': rareClass(2),
  'a far island with no label': (X) => [X.map((row, i) => (i < 23 ? row : row.map((entry) => entry + 1000)))],
};

describe.each(methods)('$id', (method) => {
  const usual = usualSample(method, 36);
  // On such data a solver may crawl to its cap, and rightly say so; a low cap gets there sooner.
  const { maxIterations } = method.options;
  const cap = maxIterations && !(maxIterations.default <= 2000) ? { maxIterations: 2000 } : {};

  test.each(Object.entries(awkward))('stays finite on %s, and a million units away', async (name, spoil) => {
    const [X, classes = usual.classes] = spoil(usual.X, usual.classes);
    const rows = [...X.slice(0, 5), X[0].map((entry) => entry + 1e6)];
    for (const kernel of method.options.kernel ? ['linear', 'rbf'] : [undefined]) {
      const fit = fitSample(method, sampleOf(method, X, classes), {
        columns: X[0].length,
        options: { ...cap, ...(kernel && { kernel }) },
      });
      const cause = kernel === 'linear' && profiles[method.id]?.refuses?.[name];
      if (cause)
        await expect(fit).rejects.toMatchObject({ name: 'TwinfoldError', message: expect.stringMatching(cause) });
      else expect(numbersOf(await fit, rows).every(Number.isFinite), kernel).toBe(true);
    }
  });
});
