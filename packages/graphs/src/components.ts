import type { CsrMatrix } from '@twinfold/linalg';

export interface Components {
  readonly count: number;
  /** Each node's component. They are numbered in the order of their lowest nodes. */
  readonly labels: Int32Array;
  /** The nodes breadth first, one component after another: a numbering that keeps neighbours close in memory. */
  readonly order: Int32Array;
}

export function connectedComponents({ rows, rowStarts, columnIndices }: CsrMatrix): Components {
  const labels = new Int32Array(rows).fill(-1);
  const order = new Int32Array(rows);
  let count = 0;
  for (let root = 0, head = 0, tail = 0; root < rows; root++) {
    if (labels[root] >= 0) continue;
    labels[root] = count;
    order[tail++] = root;
    for (; head < tail; head++) {
      for (let at = rowStarts[order[head]], end = rowStarts[order[head] + 1]; at < end; at++) {
        if (labels[columnIndices[at]] >= 0) continue;
        labels[columnIndices[at]] = count;
        order[tail++] = columnIndices[at];
      }
    }
    count++;
  }
  return { count, labels, order };
}
