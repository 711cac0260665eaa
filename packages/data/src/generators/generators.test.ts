import { expect, test } from 'vitest';
import {
  checkerboard,
  crossingManifolds,
  crossingPlanes,
  heteroscedasticWave,
  moons,
  sinc,
  swissRoll,
} from '../index.ts';

test.each([moons, checkerboard, crossingPlanes, swissRoll, sinc, heteroscedasticWave])(
  '%o follows its seed',
  (make) => {
    expect(make({ rows: 9, seed: 3 })).toEqual(make({ rows: 9, seed: 3 }));
    expect(make({ rows: 9, seed: 3 }).X).not.toEqual(make({ rows: 9 }).X);
    expect(make({ rows: 9 }).y).toHaveLength(9);
    expect(() => make({ rows: 0 })).toThrow(/rows/);
    expect(() => make({ noise: -1 })).toThrow(/noise/);
  },
);

test.each([
  ['haws', 323, 1655.9566],
  ['lpe', 300, 1717.6203],
  ['sine2', 122, 1666.4287],
  ['spiral', 122, 1687.2129],
])('%s has its size and sum of squares', (name, rows, squares) => {
  const { X } = crossingManifolds(name);
  expect(X).toHaveLength(rows);
  expect(X.flat().reduce((total, entry) => total + entry * entry, 0)).toBeCloseTo(squares, 3);
});

test('noiseless rows lie on their shapes', () => {
  const onShape = ({ X, y }, gap) =>
    expect(Math.max(...X.map((row, i) => Math.abs(gap(row, y[i]))))).toBeLessThan(1e-12);
  onShape(moons({ noise: 0 }), ([a, b], k) => Math.hypot(a - k, b - k / 2) - 1);
  onShape(swissRoll(), ([a, , c], angle) => Math.hypot(a, c) - angle);
  onShape(checkerboard(), ([a, b], k) => Number(Math.sin(Math.PI * a) * Math.sin(Math.PI * b) < 0) - k);
  const turn = Math.PI / 3;
  onShape(crossingPlanes({ planes: 3, noise: 0 }), ([a, b], k) => a * Math.sin(k * turn) - b * Math.cos(k * turn));
});

test('heteroscedastic noise fills its band', () => {
  const { X, y, truth } = heteroscedasticWave({ distribution: 'uniform', noise: 1, spacing: 'even' });
  expect([X[0][0], X[199][0]]).toEqual([0.005, 1]);
  const shares = X.map(([x], i) => Math.abs(y[i] - truth[i]) / (0.1 * x * x + 0.05));
  expect(Math.max(...shares)).toBeCloseTo(0.99, 1);
});
