import { argMax, describeValue, groupIndices, indicesWhere, Random, range, TwinfoldError } from '@twinfold/core';
import type { Label } from '@twinfold/estimator';
import { encodeLabels } from '@twinfold/estimator/internal';

/** Ascending row indices. */
export interface Split {
  train: Int32Array;
  test: Int32Array;
}

export interface FoldOptions {
  /** Default 5. */
  folds?: number;
  /** How many times the rows are dealt afresh; default once. */
  repeats?: number;
  seed?: number;
}

export function kFold(rows: number, options: FoldOptions = {}): Split[] {
  return repeat(options, (folds, seed) => deal(new Random(seed).shuffle(range(rows)), folds));
}

/** Folds whose sizes, and whose counts of each class, differ by at most one. */
export function stratifiedKFold(y: ArrayLike<Label>, options: FoldOptions = {}): Split[] {
  return repeat(options, (folds, seed) => deal(shuffledByClass(y, seed).flat(), folds));
}

/** Folds that keep the rows of a group, such as a patient, together. Each group joins the smallest fold, largest first. */
export function groupKFold(groups: ArrayLike<Label>, options: FoldOptions = {}): Split[] {
  return repeat(options, (folds, seed) => {
    const members = new Random(seed).shuffle(shuffledByClass(groups, seed)).sort((a, b) => b.length - a.length);
    requireFolds(folds, members.length, 'groups');
    const [foldOf, room] = [new Int32Array(groups.length), new Int32Array(folds)];
    for (const rows of members) {
      const fold = argMax(room);
      room[fold] -= rows.length;
      for (const row of rows) foldOf[row] = fold;
    }
    return Array.from(room, (_, fold) => splitOn(foldOf, fold));
  });
}

/**
 * Splits for partly labelled data: `train` is the `labels` rows that keep their label, in the classes' shares but with
 * at least one of each, and `test` is the rest. Give a number of rows in place of y for a regression.
 */
export function fewLabelSplits(
  y: ArrayLike<Label> | number,
  { labels, repeats = 5, seed = 0 }: { labels: number; repeats?: number; seed?: number },
): Split[] {
  const strata = typeof y === 'number' ? new Int32Array(y) : y;
  return repeat({ repeats, seed }, (_, drawSeed) => {
    const byClass = shuffledByClass(strata, drawSeed);
    if (!Number.isInteger(labels) || labels < byClass.length || labels >= strata.length) {
      throw new TwinfoldError(
        'invalid-option',
        `labels must be a whole number from ${byClass.length} (one per class) to ${strata.length - 1}, not ${describeValue(labels)}.`,
      );
    }
    const queue = byClass.flatMap((rows) =>
      rows.map((row, k) => ({ row, turn: k === 0 ? 0 : (k + 0.5) / rows.length })),
    );
    const hidden = new Uint8Array(strata.length);
    for (const { row } of queue.sort((a, b) => a.turn - b.turn).slice(labels)) hidden[row] = 1;
    return [splitOn(hidden, 1)];
  });
}

/** The split with a seeded share of its rows. Samples are nested: a larger one holds the smaller. */
export function thinSplit({ train, test }: Split, trainRows: number, testRows: number, seed: number): Split {
  const sample = (rows: Int32Array, count: number): Int32Array =>
    new Random(seed).shuffle(rows.slice()).slice(0, count).sort();
  return { train: sample(train, trainRows), test: sample(test, testRows) };
}

function repeat(
  { folds = 5, repeats = 1, seed = 0 }: FoldOptions,
  split: (folds: number, seed: number) => Split[],
): Split[] {
  if (!Number.isInteger(repeats) || repeats < 1)
    throw new TwinfoldError('invalid-option', `repeats must be a whole number from 1, not ${describeValue(repeats)}.`);
  // In the seed's upper half, so that the repeats of one seed are not the first deals of the next.
  return Array.from(range(repeats)).flatMap((round) => split(folds, seed + round * 2 ** 32));
}

function requireFolds(folds: number, most: number, what: string): void {
  if (Number.isInteger(folds) && folds >= 2 && folds <= most) return;
  throw new TwinfoldError(
    'invalid-option',
    `folds must be a whole number from 2 to the number of ${what}, ${most}, not ${describeValue(folds)}.`,
  );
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
  requireFolds(folds, order.length, 'rows');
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
