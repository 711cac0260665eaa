import { expect, test } from 'vitest';
import { adjustedRandIndex, segmentImage } from '../index.ts';

function draw(width, height, color) {
  const pixels = Array.from({ length: width * height }, (_, i) => [...color(i % width, Math.floor(i / width)), 255]);
  return { width, height, rgba: Uint8Array.from(pixels.flat()) };
}

test('tells stripes from a plain area of the same mean colour', async () => {
  const picture = draw(600, 6, (x) =>
    x < 200 ? [200, 40, 40] : Array(3).fill(x < 400 ? 128 : 128 + 60 * Math.sin((Math.PI * x) / 4)),
  );
  const { labels } = await segmentImage(picture, { clusters: 3 });
  expect(
    adjustedRandIndex(
      labels,
      labels.map((_, i) => (i % 600) / 200),
    ),
  ).toBeGreaterThan(0.8);
});

test('counts the regions from the levels of gray, and paints each in its mean colour', async () => {
  const picture = draw(90, 8, (x) => Array(3).fill(30 + 90 * Math.floor(x / 30)));
  const { clusters, rgba } = await segmentImage(picture);
  expect(clusters).toBe(3);
  expect([...rgba]).toEqual([...picture.rgba]);
});

test('leaves a blank picture whole, and refuses a malformed one', async () => {
  const blank = draw(5, 3, () => [9, 90, 200]);
  expect(new Set((await segmentImage(blank)).labels).size).toBe(1);
  await expect(segmentImage({ ...blank, width: 4 })).rejects.toThrow(/48 bytes/);
  await expect(segmentImage(blank, { clusters: 16 })).rejects.toThrow(/15 pixels/);
});
