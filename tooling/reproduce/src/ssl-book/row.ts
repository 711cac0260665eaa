import { argMax, indicesWhere, pick } from '@twinfold/core';
import { create } from 'twinfold';
import { showOnly } from '../drawn-labels.ts';
import { type BookSet, SETS, type SetName } from './sets.ts';

/** A class for each row whose label is visible, and `null` for the others. */
export type Shown = (number | null)[];

/** Gives every row a class. */
export type Labeller = (set: BookSet, shown: Shown) => ArrayLike<unknown> | Promise<ArrayLike<unknown>>;

/** One line of the benchmark's tables. */
export interface Row {
  /** Names its file of results, and picks it on the command line. */
  id: string;
  /** As the book has it, followed by our method. */
  name: string;
  /** Whether the parameters came from the visible labels alone: "yes", or what else they used. */
  visibleOnly: `yes${string}` | `no: ${string}`;
  settings: string;
  /** The book's errors for each label count, in the order of `SETS`; `null` where it has none. */
  book?: { 10: (number | null)[]; 100: (number | null)[] };
  /** The same on SecStr, at 100, 1000 and 10,000 labels. */
  secStr?: (number | null)[];
  /** How many of the official splits are run. By default all, wherever the book has a figure for the set. */
  splits?(name: SetName, labels: number): number;
  /** Absent for a method that Twinfold lacks. */
  label?: Labeller;
  /** Why it is more than two points behind the book at 100 labels, where it is. */
  shortfall?: string;
}

export function bookFigure({ book, secStr }: Row, name: SetName, labels: number): number | undefined {
  const figure = name === 'SecStr' ? secStr?.[Math.log10(labels) - 2] : book?.[labels as 10 | 100][SETS.indexOf(name)];
  return figure ?? undefined;
}

export const visibleRows = (shown: Shown): Int32Array => indicesWhere(shown, (label) => label !== null);

export const hasFewLabels = (shown: Shown): boolean => visibleRows(shown).length <= 10;

export const countMistakes = ({ y }: BookSet, shown: Shown, given: ArrayLike<unknown>): number =>
  y.filter((label, row) => shown[row] === null && given[row] !== label).length;

/** The labels that a semi-supervised method gives. */
export async function transduce(
  id: string,
  options: object,
  { X, cache }: BookSet,
  shown: Shown,
): Promise<readonly unknown[]> {
  return (await create(id, options).fit(X, shown, { cache })).labels ?? [];
}

/** The predictions of a method that sees the labelled rows alone, for all rows or only for `asked`. */
export async function induce(
  id: string,
  options: object,
  { X }: BookSet,
  shown: Shown,
  asked?: Int32Array,
): Promise<readonly unknown[]> {
  const rows = visibleRows(shown);
  const model = await create(id, options).fit(X.selectRows(rows), pick(shown, rows));
  const answers = model.predict?.(asked ? X.selectRows(asked) : X) ?? [];
  if (!asked) return answers;
  const labels: unknown[] = [];
  for (const [at, row] of asked.entries()) labels[row] = answers[at];
  return labels;
}

const FOLDS = 5;

/** The candidate that errs least when the visible labels are hidden in turn, in stratified folds. Ties go to the first. */
export async function crossValidated<Candidate>(
  candidates: readonly Candidate[],
  shown: Shown,
  label: (candidate: Candidate, shown: Shown, asked: Int32Array) => ArrayLike<unknown> | Promise<ArrayLike<unknown>>,
): Promise<Candidate> {
  const byClass = visibleRows(shown).sort((i, j) => Number(shown[i]) - Number(shown[j]) || i - j);
  const right = candidates.map(() => 0);
  for (let fold = 0; fold < FOLDS; fold++) {
    const held = byClass.filter((_, at) => at % FOLDS === fold);
    const rest = shown.slice();
    for (const row of held) rest[row] = null;
    for (const [at, candidate] of candidates.entries()) {
      const labels = await label(candidate, rest, held);
      right[at] += held.filter((row) => labels[row] === shown[row]).length;
    }
  }
  return candidates[argMax(right)];
}

/** Cross-validates once, on the first split of 100 labels, as the book does for its costlier methods. */
export function chosenOnFirstSplit<Candidate>(
  key: string,
  set: BookSet,
  candidates: readonly Candidate[],
  label: (candidate: Candidate, shown: Shown) => Promise<ArrayLike<unknown>>,
): Promise<Candidate> {
  return set.once(key, () => crossValidated(candidates, showOnly(set.y, set.splits[100][0]), label));
}

/** Moves each class’s threshold to where its share of the unlabelled rows lies above it, and takes the largest excess. */
export function matchShares(scores: number[][], shown: Shown, shares: readonly number[]): number[] {
  const hidden = scores.filter((_, row) => shown[row] === null);
  const shifts = shares.map((share, code) => {
    const ranked = Float64Array.from(hidden, (row) => row[code]).sort();
    return ranked[Math.min(ranked.length - 1, Math.round((1 - share) * ranked.length))];
  });
  return scores.map((row) => argMax(row.map((score, code) => score - shifts[code])));
}
