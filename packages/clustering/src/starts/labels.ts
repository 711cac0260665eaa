import { type Monitor, pick } from '@twinfold/core';
import { queryNeighbors } from '@twinfold/graphs';
import type { AnyMatrix } from '@twinfold/linalg';

/** Renumbers groups, whose labels are below the number of rows, in the order of their first rows. */
export function numberByFirstRow(labels: Int32Array): Int32Array {
  const numbers = new Int32Array(labels.length).fill(-1);
  let count = 0;
  return labels.map((label) => {
    if (numbers[label] < 0) numbers[label] = count++;
    return numbers[label];
  });
}

/** Gives every row the label of the nearest of the `sample` rows. */
export async function spreadLabels(
  X: AnyMatrix,
  sample: Int32Array,
  labels: Int32Array,
  monitor: Monitor,
): Promise<Int32Array> {
  if (sample.length === X.rows) return numberByFirstRow(labels);
  const spread = pick(labels, (await monitor.run(queryNeighbors, X.selectRows(sample), X, 1)).indices);
  for (const [place, row] of sample.entries()) spread[row] = labels[place];
  return numberByFirstRow(spread);
}
