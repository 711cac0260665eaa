import { methods } from 'twinfold';
import { expect, test } from 'vitest';
import { trackOf } from '../controls/option-values.ts';
import { openingOf, readSetup, TASKS, writeSetup } from './setup.ts';

const throughAddress = (setup) => readSetup(new URLSearchParams(String(new URLSearchParams(writeSetup(setup)))));

test('a setup survives its address', () => {
  for (const task of Object.keys(TASKS)) expect(throughAddress(openingOf(task))).toEqual(openingOf(task));
  const edited = {
    ...openingOf('semi-supervised'),
    choices: [{ method: 'lapsvm', options: { normalized: false, gamma: 'scale', basis: [1, 2] } }],
    points: [
      { at: [0.5, -1], group: 2, hidden: false },
      { at: [1, 1], group: 1, hidden: true },
      { at: [0, 0], hidden: true },
    ],
  };
  expect(throughAddress(edited)).toEqual(edited);
});

test('nonsense in an address falls back or is held within range', () => {
  const setup = readSetup(new URLSearchParams('task=constructor&set=sinc&rows=1e9&noise=x&points=a,b;1'));
  expect(setup).toEqual({ ...openingOf('classification'), rows: 1000, points: [] });
});

test('both ends of every slider are values that its option takes', () => {
  const refused = methods.flatMap(({ id, options }) =>
    Object.entries(options)
      .filter(([, { kind }]) => kind === 'number' || kind === 'integer')
      .flatMap(([name, option]) => {
        const { min, max, toValue } = trackOf(option);
        return min < max && [min, max].map(toValue).every(option.accepts)
          ? []
          : [`${id}.${name}: ${toValue(min)} to ${toValue(max)}`];
      }),
  );
  expect(refused).toEqual([]);
});
