import { TwinSvm } from '@twinfold/classification';
import { blobs, hideLabels, largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { CoTraining, SelfTraining } from '../index.ts';

const { X, y: truth } = blobs({ rows: 60, columns: 3, classes: 3 });
const y = hideLabels(truth, 9);

test('no rounds, or a threshold that nothing reaches, is the base', async () => {
  const want = (await new TwinSvm().fit(X.slice(0, 9), truth.slice(0, 9))).scores(X);
  for (const options of [{ maxIterations: 0 }, { threshold: 99 }]) {
    expect(largestError((await new SelfTraining({ base: { id: 'tsvm' }, ...options }).fit(X, y)).scores(X), want)).toBe(
      0,
    );
  }
  expect(() => new SelfTraining({ base: { id: 'svm', options: { gama: 1 } } })).toThrow(/gama/);
});

test('a label, given or adopted, never changes', async () => {
  const [early, late] = await Promise.all(
    [3, 100].map((maxIterations) => new SelfTraining({ maxIterations }).fit(X, y)),
  );
  const settled = (_, row) => early.details.rounds[row] >= 0;
  expect([early.labels.filter(settled).length, late.labels.slice(0, 9)]).toEqual([27, truth.slice(0, 9)]);
  expect(late.labels.filter(settled)).toEqual(early.labels.filter(settled));
});

test('two identical views are self-training, and the order of views changes nothing', async () => {
  const rounds = async (views) => (await new CoTraining({ perRound: 4 }).fit(X, y, { views })).details.rounds;
  expect(
    await rounds([
      [0, 1, 2],
      [0, 1, 2],
    ]),
  ).toEqual((await new SelfTraining({ perRound: 4 }).fit(X, y)).details.rounds);
  expect(await rounds([[0], [1, 2]])).toEqual(await rounds([[1, 2], [0]]));
});
