import { mean, pick } from '@twinfold/core';
import { accuracy, create, type Label, type Split, stratifiedSplit } from 'twinfold';
import type { Dataset } from './tables.ts';

type Metric = (truth: Label[], predicted: Label[]) => number;

/** `count` stratified splits, seeded 0, 1, … */
export function randomSplits(y: string[], count: number, testShare: number): Split[] {
  return Array.from({ length: count }, (_, seed) => stratifiedSplit(y, { testShare, seed }));
}

/** A classifier's mean score on the test rows of the splits, in per cent. */
export async function heldOutScore(
  id: string,
  options: object,
  { X, y }: Dataset,
  splits: Split[],
  metric: Metric = accuracy,
): Promise<number> {
  const scores: number[] = [];
  for (const { train, test } of splits) {
    const model = await create(id, options).fit(X.selectRows(train), pick(y, train));
    scores.push(metric(pick(y, test), model.predict?.(X.selectRows(test)) ?? []));
  }
  return 100 * mean(scores);
}
