import type { Random, Steps } from '@twinfold/core';
import { type Scratch, simd, stepsWithScratch } from '@twinfold/linalg/simd';
import type { Iterate } from './iterate.ts';

/**
 * Dual coordinate descent with shrinking: Hsieh, Chang, Lin, Keerthi and Sundararajan, "A dual coordinate descent
 * method for large-scale linear SVM", 2008. Returns the KKT violation.
 */
export function dcd(point: Iterate, tolerance: number, maxVisits: number, random: Random): Steps<number> {
  return stepsWithScratch((scratch) => sweep(scratch, point, tolerance, maxVisits, random));
}

function* sweep(scratch: Scratch, point: Iterate, tolerance: number, maxVisits: number, random: Random): Steps<number> {
  const { size, rows, factored, lower, upper } = point.problem;
  const active = scratch.int32(size);
  const extremes = scratch.float64(2);
  const operands = [
    point.variables.byteOffset,
    point.rows.byteOffset,
    ...point.pattern,
    rows.columns,
    Number(factored),
    point.state.byteOffset,
    active.byteOffset,
  ] as const;
  for (let pauseAt = 0; ; ) {
    const violation = point.refresh();
    if (violation <= tolerance || point.visits >= maxVisits) return violation;
    let count = 0;
    for (let i = 0; i < size; i++) if (lower[i] < upper[i]) active[count++] = i;
    extremes.fill(0);
    // Every tenfold gain brings all the variables back, so that a wrong shrinking costs little.
    do {
      point.visits += count;
      count = simd().sweepCoordinates(...operands, count, extremes.byteOffset, random.uint32());
      if (point.visits < pauseAt) continue;
      pauseAt = point.visits + (1e6 * size) / point.rows.length;
      yield;
    } while (Math.max(extremes[0], -extremes[1]) > Math.max(tolerance, violation / 10) && point.visits < maxVisits);
  }
}
