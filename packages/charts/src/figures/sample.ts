import { Random } from '@twinfold/core';

const MOST_DOTS = 2500;

/** The items to draw, in their order: all, or a seeded sample. */
export function drawn<Item>(items: readonly Item[]): Item[] {
  return Array.from(new Random(0).sample(items.length, MOST_DOTS), (at) => items[at]);
}

export const sampleRemark = (rows: number): string =>
  rows > MOST_DOTS ? ` A sample of ${MOST_DOTS.toLocaleString('en')} rows is drawn.` : '';
