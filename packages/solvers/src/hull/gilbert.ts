import type { Random, Steps } from '@twinfold/core';
import type { HullPoint } from './hull-point.ts';
import { selectSmallest } from './select.ts';

/** A row whose weight has decayed is hardly ever drawn again, so every so many steps search all rows. */
const FULL_PASS_EVERY = 10;

/**
 * Gilbert's algorithm on a reduced hull: Peng, "A ν-twin support vector machine classifier and its geometric
 * algorithms", 2010. With `sample`, most steps seek their vertex in a sample; only a full pass may stop. Returns the steps taken.
 */
export function* gilbert(
  point: HullPoint,
  tolerance: number,
  maxSteps: number,
  sample?: () => Int32Array,
): Steps<number> {
  for (let steps = 0; steps < maxSteps; steps++) {
    const sampled = sample && steps % FULL_PASS_EVERY !== 0 && point.search(sample()) > tolerance;
    if (!sampled && point.search() <= tolerance) {
      point.refresh();
      if (point.search() <= tolerance) return steps;
    }
    point.step();
    yield;
  }
  return maxSteps;
}

/** Draws rows without replacement, in proportion to their weights, until they hold 1 − zeta and can make a vertex. */
export function weightedSampler(
  { all, weights, vertexSize }: HullPoint,
  zeta: number,
  random: Random,
): () => Int32Array {
  const keys = new Float64Array(all.length);
  return () => {
    for (let j = 0; j < keys.length; j++) keys[j] = -Math.log(random.uniform()) / Math.max(weights[j], 1e-300);
    const count = selectSmallest(all, keys, 1 - zeta, weights);
    return all.subarray(0, count >= vertexSize ? count : selectSmallest(all, keys, vertexSize));
  };
}
