import { edgeLengths, nearestNeighbors } from '@twinfold/graphs';
import { asMatrix } from '@twinfold/linalg';

export interface Spread {
  edges: [number, number][];
  /** For each row, the edges between it and the nearest label; one more than the furthest if there is no path. */
  hops: number[];
}

export function spreadOver(X: number[][], labelled: boolean[], neighbors: number): Spread {
  const { rowStarts, columnIndices } = edgeLengths(nearestNeighbors(asMatrix(X), neighbors));
  const around = (row: number): number[] => [...columnIndices.subarray(rowStarts[row], rowStarts[row + 1])];
  const hops = new Map(labelled.flatMap((known, row): [number, number][] => (known ? [[row, 0]] : [])));
  // A map's iterator reaches what is added on the way, which makes this a breadth-first search.
  for (const [row, distance] of hops) for (const next of around(row)) if (!hops.has(next)) hops.set(next, distance + 1);
  const beyond = Math.max(...hops.values()) + 1;
  return {
    edges: X.flatMap((_, i) => around(i).flatMap((j): [number, number][] => (i < j ? [[i, j]] : []))),
    hops: X.map((_, row) => hops.get(row) ?? beyond),
  };
}
