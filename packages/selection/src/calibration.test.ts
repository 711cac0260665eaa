import { Random } from '@twinfold/core';
import { expect, test } from 'vitest';
import { calibratedProbabilities, fitCalibration } from './calibration.ts';

test('a known sigmoid is recovered, whatever the scale of the scores', async () => {
  const random = new Random(1);
  const values = Array.from({ length: 5000 }, () => random.normal());
  const chance = (value) => 1 / (1 + Math.exp(1 - 2 * value));
  const truth = values.map((value) => (random.uniform() < chance(value) ? 'b' : 'a'));
  const scores = (list) => list.map((value) => [-1000 * value, 1000 * value]);
  const probabilities = calibratedProbabilities(
    await fitCalibration(truth, scores(values), ['a', 'b']),
    scores([-1, 0, 1]),
  );
  expect(probabilities.getColumn(1)).toEqual([-1, 0, 1].map((value) => expect.closeTo(chance(value), 1.3)));
  expect(probabilities.sum('row')).toEqual([1, 1, 1].map((one) => expect.closeTo(one, 12)));
});

test('a few separable rows do not give certainty', async () => {
  const scores = [
    [1, -1],
    [1, -1],
    [-1, 1],
    [-1, 1],
  ];
  expect(calibratedProbabilities(await fitCalibration([0, 0, 1, 1], scores, [0, 1]), scores).get(0, 0)).toBeCloseTo(
    0.75,
    2,
  );
});
