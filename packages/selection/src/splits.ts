import { describeValue, groupIndices, indicesWhere, Random, range, TwinfoldError } from '@twinfold/core';
import { encodeLabels, type Label } from '@twinfold/estimator';

/** Ascending row indices. */
export interface Split {
  train: Int32Array;
  test: Int32Array;
}

export interface FoldOptions {
  /** Default 5. */
  folds?: number;
  seed?: number;
}

export function kFold(rows: number, { folds = 5, seed = 0 }: FoldOptions = {}): Split[] {
  return deal(new Random(seed).shuffle(range(rows)), folds);
}

/** Folds whose sizes, and whose counts of each class, differ by at most one. */
export function stratifiedKFold(y: ArrayLike<Label>, { folds = 5, seed = 0 }: FoldOptions = {}): Split[] {
  return deal(shuffledByClass(y, seed).flat(), folds);
}

/** One split, with about `testShare` of each class held out; a class always keeps a training row. */
export function stratifiedSplit(y: ArrayLike<Label>, { testShare = 0.25, seed = 0 } = {}): Split {
  if (!(testShare > 0 && testShare < 1))
    throw new TwinfoldError('invalid-option', `testShare must be between 0 and 1, not ${describeValue(testShare)}.`);
  const held = new Uint8Array(y.length);
  for (const rows of shuffledByClass(y, seed)) {
    for (const row of rows.slice(0, Math.min(rows.length - 1, Math.round(testShare * rows.length)))) held[row] = 1;
  }
  return splitOn(held, 1);
}

function shuffledByClass(y: ArrayLike<Label>, seed: number): number[][] {
  const { classes, codes } = encodeLabels(y, y.length);
  const random = new Random(seed);
  return groupIndices(codes, classes.length).map((rows) => Array.from(random.shuffle(rows)));
}

/** Deals the rows out in the given order, like cards. */
function deal(order: ArrayLike<number>, folds: number): Split[] {
  if (!Number.isInteger(folds) || folds < 2 || folds > order.length) {
    throw new TwinfoldError(
      'invalid-option',
      `folds must be a whole number from 2 to the number of rows, ${order.length}, not ${describeValue(folds)}.`,
    );
  }
  const foldOf = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) foldOf[order[at]] = at % folds;
  return Array.from({ length: folds }, (_, fold) => splitOn(foldOf, fold));
}

function splitOn(foldOf: ArrayLike<number>, fold: number): Split {
  return {
    train: indicesWhere(foldOf, (other) => other !== fold),
    test: indicesWhere(foldOf, (other) => other === fold),
  };
}
