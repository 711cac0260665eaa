// The conditionals of all ranks are stacked: row k·M + a is the distribution that the neighbour of rank k passes on if its class is a.
import { range, type Steps } from '@twinfold/core';
import type { Neighbors } from '@twinfold/graphs';
import { DenseMatrix, filled, multiply } from '@twinfold/linalg';
import type { Outcome } from '@twinfold/solvers';

const MOST_STEPS = 200_000;

/** Over the unlabelled rows: how often two (rank, class) pairs occur together, and each pair with each class of the row. */
export interface Counts {
  pairs: DenseMatrix;
  withOwn: DenseMatrix;
}

export function* countClasses(
  { k, indices }: Neighbors,
  guesses: Int32Array,
  unlabelled: Int32Array,
  classCount: number,
): Steps<Counts> {
  const size = k * classCount;
  const [pairs, withOwn] = [new DenseMatrix(size, size), new DenseMatrix(size, classCount)];
  const seen = new Int32Array(k);
  for (const [done, i] of unlabelled.entries()) {
    for (let rank = 0; rank < k; rank++) seen[rank] = rank * classCount + guesses[indices[i * k + rank]];
    for (let rank = 0; rank < k; rank++) {
      withOwn.data[seen[rank] * classCount + guesses[i]]++;
      for (let other = 0; other < k; other++) pairs.data[seen[rank] * size + seen[other]]++;
    }
    if (done % 1024 === 0) yield;
  }
  return { pairs, withOwn };
}

/** Minimises ½ tr VᵀHV − tr CᵀV with each row of V on the simplex, by accelerated projected gradient with restarts. */
export function* learnConditionals(
  { pairs, withOwn }: Counts,
  ranks: number,
  { ridge, tolerance }: { ridge: number; tolerance: number },
): Steps<Outcome & { conditionals: DenseMatrix }> {
  const classCount = withOwn.columns;
  const size = ranks * classCount;
  const H = pairs.sliceRows(0, size).selectColumns(range(size));
  for (let i = 0; i < size; i++) H.data[i * (size + 1)] += ridge;
  let current = DenseMatrix.fromFunction(size, classCount, (i, code) => Number(i % classCount === code));
  const C = current.data.map((unit, at) => ranks * withOwn.data[at] + ridge * unit);
  const rate = 1 / Math.max(...H.multiplyVector(filled(size, 1)));
  const ahead = current.clone();
  for (let iterations = 1, streak = 1; ; iterations++) {
    const next = multiply(H, ahead);
    for (let at = 0; at < C.length; at++) next.data[at] = ahead.data[at] - rate * (next.data[at] - C[at]);
    for (let i = 0; i < size; i++) projectOnSimplex(next.data, i * classCount, (i + 1) * classCount);
    let [change, uphill] = [0, 0];
    for (let at = 0; at < C.length; at++) {
      change = Math.max(change, Math.abs(next.data[at] - ahead.data[at]));
      uphill += (ahead.data[at] - next.data[at]) * (next.data[at] - current.data[at]);
    }
    if (change <= tolerance || iterations === MOST_STEPS)
      return { conditionals: next, converged: change <= tolerance, iterations };
    streak = uphill > 0 ? 1 : streak + 1;
    for (let at = 0; at < C.length; at++)
      ahead.data[at] = next.data[at] + ((streak - 1) / (streak + 2)) * (next.data[at] - current.data[at]);
    current = next;
    yield;
  }
}

/** Michelot's algorithm: the threshold rises until the entries above it exceed it by 1 in all. */
function projectOnSimplex(values: Float64Array, from: number, to: number): void {
  let threshold = -Infinity;
  for (let last = Infinity; ; ) {
    let [total, count] = [0, 0];
    for (let at = from; at < to; at++) {
      if (values[at] <= threshold) continue;
      total += values[at];
      count++;
    }
    if (count >= last) break;
    [threshold, last] = [(total - 1) / count, count];
  }
  for (let at = from; at < to; at++) values[at] = Math.max(0, values[at] - threshold);
}
