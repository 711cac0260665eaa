import { groupIndices, sum, TwinfoldError } from '@twinfold/core';
import { connectedComponents, graphFromEdges } from '@twinfold/graphs';

type PairList = readonly (readonly number[])[];

/** Distinct unordered pairs of rows: the must-links, then the cannot-links. */
export interface Pairs {
  first: Int32Array;
  second: Int32Array;
  mustCount: number;
  /** The components of the must-links that have two rows or more, by lowest row. */
  neighborhoods: Int32Array[];
}

const MOST_PAIRS = 5_000_000;

/** With `infer`, all pairs within a component must link, and all pairs across two that have a cannot-link cannot. */
export function listPairs(rows: number, mustLink: PairList, cannotLink: PairList, infer: boolean): Pairs {
  const { count, labels } = connectedComponents(graphFromEdges(rows, [mustLink.map(([i, j]) => [i, j, 1])]));
  const members = groupIndices(labels, count);
  const keyOf = ([i, j]: readonly number[]): number => Math.min(i, j) * rows + Math.max(i, j);
  const distinct = (pairs: PairList): number[][] =>
    Array.from(new Set(pairs.map(keyOf)), (key) => [Math.floor(key / rows), key % rows]);
  const joined = new Set(mustLink.map(keyOf));
  const clash = cannotLink.find(([i, j]) => i === j || (infer ? labels[i] === labels[j] : joined.has(keyOf([i, j]))));
  if (clash) {
    const remedy = infer ? 'Remove one of the pairs, or set inferConstraints to false.' : 'Remove one of the two.';
    throw new TwinfoldError(
      'invalid-input',
      `Rows ${clash[0]} and ${clash[1]} cannot link, yet the must-links join them. ${remedy}`,
    );
  }

  const neighborhoods = members.filter(({ length }) => length > 1);
  // Each block stands for every pair of a row of its first list and a row of its second.
  const single = ([i, j]: number[]): Int32Array[] => [Int32Array.of(i), Int32Array.of(j)];
  const must = infer
    ? neighborhoods.flatMap((own) => Array.from(own, (_, k) => [own.subarray(k, k + 1), own.subarray(k + 1)]))
    : distinct(mustLink.filter(([i, j]) => i !== j)).map(single);
  const cannot = infer
    ? distinct(cannotLink.map(([i, j]) => [labels[i], labels[j]])).map(([a, b]) => [members[a], members[b]])
    : distinct(cannotLink).map(single);
  const [mustCount, cannotCount] = [must, cannot].map((blocks) =>
    sum(blocks.map(([left, right]) => left.length * right.length)),
  );
  if (mustCount + cannotCount > MOST_PAIRS) {
    throw new TwinfoldError(
      'too-large',
      `The constraints come to ${mustCount + cannotCount} pairs; the limit is ${MOST_PAIRS}. Set inferConstraints to false.`,
    );
  }
  const [first, second] = [new Int32Array(mustCount + cannotCount), new Int32Array(mustCount + cannotCount)];
  let at = 0;
  for (const [left, right] of [...must, ...cannot]) {
    for (const row of left) {
      first.fill(row, at, at + right.length);
      second.set(right, at);
      at += right.length;
    }
  }
  return { first, second, mustCount, neighborhoods };
}

/** For each pair: 1 for a must-link that is split, −1 for a cannot-link that is joined, else 0. */
export function violations({ first, second, mustCount }: Pairs, labels: Int32Array): Float64Array {
  return Float64Array.from(
    first,
    (row, pair) => Number(pair < mustCount) - Number(labels[row] === labels[second[pair]]),
  );
}
