import { methods } from 'twinfold';
import { describe, expect, test } from 'vitest';
import { fitSample, isNumeric, numbersOf, usualSample } from './sample.ts';

const refuses = (work, code, cause) =>
  expect(async () => work()).rejects.toMatchObject({
    name: 'TwinfoldError',
    code,
    message: expect.stringMatching(cause),
  });

describe.each(methods)('$id', (method) => {
  const { X, y } = usualSample(method);
  const fit = (changes, settings) => () => fitSample(method, { X, y, ...changes }, settings);

  test('names the cause of bad input', async () => {
    await refuses(fit({ X: X.with(3, [1, NaN, 1, 1]) }), 'invalid-input', /NaN at row 3, column 1/);
    await refuses(fit({ X: X.with(5, [1, 1]) }), 'invalid-input', /Row 5 .* 2 columns/);
    await refuses(fit({ X: [], y: [] }), 'invalid-input', /empty/);
    await refuses(fit({}, { options: { nonsense: 1 } }), 'invalid-option', /nonsense/);
    await refuses(fit({}, { options: { seed: 'one' } }), 'invalid-option', /seed .* whole number/);
    if (y) await refuses(fit({ y: y.slice(1) }), 'invalid-input', /rows, but y has/);
    if (y && !isNumeric(method)) await refuses(fit({ y: y.map(() => 'ash') }), 'invalid-input', /only one class/);
    const model = await fitSample(method, { X, y });
    await refuses(() => numbersOf(model, [[1, 2, 3]]), 'invalid-input', /column/);
    await refuses(() => numbersOf(model, [[1, 2, NaN, 4]]), 'invalid-input', /NaN/);
  });
});
