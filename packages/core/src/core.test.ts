import { expect, test } from 'vitest';
import { FitCache, groupIndices, Monitor, mean, Random, requireMemory } from './index.ts';
import { interruptible, suggestName } from './internal.ts';

test('a seed fixes the sequence, and the moments are right', () => {
  const draw = (seed) => Array.from({ length: 20000 }, Random.prototype.normal, new Random(seed));
  expect(draw(3)).toEqual(draw(3));
  expect(draw(3)[0]).not.toBe(draw(4)[0]);
  expect(mean(draw(3))).toBeCloseTo(0, 1);
  expect(mean(draw(3).map((value) => value * value))).toBeCloseTo(1, 1);
});

test('a sample has no repeats and is capped at the population', () => {
  expect(new Set(new Random(1).sample(50, 20)).size).toBe(20);
  expect([...new Random(1).sample(3, 20)]).toEqual([0, 1, 2]);
});

test('groups skip negative codes', () => {
  expect(groupIndices([1, -1, 0, 1], 2).map((group) => [...group])).toEqual([[2], [0, 3]]);
});

test('cancelling endless steps runs their clean-up', async () => {
  let cleaned = false;
  const endless = interruptible(function* () {
    try {
      for (;;) yield;
    } finally {
      cleaned = true;
    }
  });
  await expect(new Monitor({ signal: AbortSignal.timeout(5) }).run(endless)).rejects.toMatchObject({
    code: 'cancelled',
  });
  expect(cleaned).toBe(true);
});

test('a part fills its span, and progress never falls', () => {
  const seen = [];
  const part = new Monitor({ onProgress: ({ fraction }) => seen.push(fraction) }).part(0.5, 1);
  for (const fraction of [0.5, 0.2, 1]) part.progress(fraction);
  expect(seen).toEqual([0.75, 0.75, 1]);
});

test('the cache keeps scopes apart and drops the least recently used', () => {
  const cache = new FitCache(200);
  cache.set('a', new Float64Array(10));
  cache.scope('fold').set('a', new Float64Array(11));
  expect(cache.get('a')).toHaveLength(10);
  cache.set('b', new Float64Array(10));
  expect(cache.scope('fold').get('a')).toBeUndefined();
  expect(cache.get('a')).toHaveLength(10);
});

test('what the cache holds lasts until its last user ends, even by an error', async () => {
  const cache = new FitCache(200);
  const released = [];
  const hold = (key) =>
    cache.hold(key, 150, (onRelease) => {
      onRelease(() => released.push(key));
      return {};
    });
  expect(hold('outside')).toBeUndefined();
  const failing = cache.during(async () => {
    const first = await cache.during(async () => hold('a'));
    expect(hold('a')).toBe(first);
    expect([hold('past the budget'), released]).toEqual([undefined, []]);
    throw new Error('stopped');
  });
  await expect(failing).rejects.toThrow('stopped');
  expect([hold('a'), released]).toEqual([undefined, ['a']]);
});

test('refusals name the estimate, the remedy and the likely name', () => {
  expect(() => requireMemory(6 * 2 ** 30, 'The Gram matrix', 'Set basis.')).toThrow(/6 GiB.*Set basis/);
  expect(suggestName('gama', ['kernel', 'gamma'])).toContain('"gamma"');
  expect(suggestName('zzz', ['kernel', 'gamma'])).toBe('');
});
