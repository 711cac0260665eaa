import { create } from 'twinfold';
import { expect, test } from 'vitest';
import { isCurve, methodsFor, openingOf, samplesFor, TASKS } from '../playground/setup.ts';
import { catalog } from './catalog.ts';
import { fitScene } from './scene.ts';

const visible = ([x, y]) => Math.abs(x) < 3 && Math.abs(y) < 2.25;
const pointsOf = ({ lines }, role, group) =>
  lines
    .filter((line) => line.role === role && line.group === group)
    .flatMap(({ paths }) => paths.flat().filter(visible));
const setups = [...Object.keys(TASKS).map(openingOf), { ...openingOf('semi-supervised'), set: 'wave' }].map(
  (setup) => ({ ...setup, rows: 40 }),
);
const offered = setups.flatMap((setup) => methodsFor(catalog().methods, setup).map(({ id }) => [id, setup.set, setup]));

test.each(offered)('%s is drawn on %s', async (method, _, setup) => {
  const options = setup.task === 'clustering' ? { clusters: 3 } : {};
  const { scene } = await fitScene({ method, options, samples: samplesFor(setup), curve: isCurve(setup) });
  const points = scene.lines.flatMap(({ paths }) => paths.flat());
  expect(scene.dots).toHaveLength(40);
  expect(points.length).toBeGreaterThan(0);
  expect(points.flat().every(Number.isFinite)).toBe(true);
});

const samples = samplesFor({ ...openingOf('classification'), set: 'blobs', rows: 60 });
const [X, y] = [samples.map(({ at }) => at), samples.map(({ group }) => group)];

test.each(['tsvm', 'tbsvm', 'npsvm', 'tsvm-path', 'dmtsvm'])(
  'the planes of %s lie at distance 0, and its margins at 1',
  async (method) => {
    const model = await create(method, { kernel: 'linear' }).fit(X, y);
    // How the distances are scaled must not move the lines.
    const scaled = method === 'tbsvm' ? { distance: 'coefficient' } : {};
    const { scene } = await fitScene({ method, options: { kernel: 'linear', ...scaled }, samples, curve: false });
    for (const group of [0, 1]) {
      for (const [role, distance] of [
        ['plane', 0],
        ['margin', 1],
      ]) {
        const scores = model.scores(pointsOf(scene, role, group)).getColumn(group);
        expect(scores.length).toBeGreaterThan(10);
        for (const score of scores) expect(-score).toBeCloseTo(distance, 6);
      }
    }
  },
);

test('the ringed points of an SVM are enough to fit it again', async () => {
  const options = { kernel: 'linear', tolerance: 1e-6 };
  const { scene } = await fitScene({ method: 'svm', options, samples, curve: false });
  const ringed = (_, i) => scene.dots[i].ringed;
  const [whole, again] = await Promise.all([
    create('svm', options).fit(X, y),
    create('svm', options).fit(X.filter(ringed), y.filter(ringed)),
  ]);
  expect(X.filter(ringed).length).toBeLessThan(20);
  expect(whole.scores(X).sub(again.scores(X)).abs().max()).toBeLessThan(1e-3);
});

test.each(['kpc', 'kfc', 'twsvc', 'lsptsvc', 'mpmsvc'])(
  'the cluster planes of %s lie at distance 0',
  async (method) => {
    const lines = samplesFor({ ...openingOf('clustering'), set: 'crossing', rows: 60 });
    const options = { clusters: 2, init: 'tangent' };
    const model = await create(method, options).fit(lines.map(({ at }) => at));
    const { scene } = await fitScene({ method, options, samples: lines, curve: false });
    const scores = model.scores(pointsOf(scene, 'plane', 1)).getColumn(1);
    expect(scores.length).toBeGreaterThan(10);
    for (const score of scores) expect(score).toBeCloseTo(0, 6);
  },
);
