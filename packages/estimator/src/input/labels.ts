import { describeValue, TwinfoldError } from '@twinfold/core';

export type Label = string | number;

/** The code of a row whose label is `null`. */
export const UNLABELLED = -1;

export interface EncodedLabels {
  /** Sorted: numbers by value, strings by code point. */
  classes: Label[];
  /** Each row's index in `classes`, or `UNLABELLED`. */
  codes: Int32Array;
}

function compareLabels(a: Label, b: Label): number {
  if (typeof a === 'number' || typeof b === 'number') return Number(a) - Number(b);
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

function entriesOf(y: unknown, rows: number): ArrayLike<unknown> {
  if (!Array.isArray(y) && !ArrayBuffer.isView(y)) {
    throw new TwinfoldError('invalid-input', `y must be a list with an entry for each row, not ${describeValue(y)}.`);
  }
  const { length } = y as ArrayLike<unknown>;
  if (length !== rows)
    throw new TwinfoldError('invalid-input', `X has ${rows} rows, but y has ${length} entries. Give one for each row.`);
  return y as ArrayLike<unknown>;
}

function refuseEntry(row: number, value: unknown, expected: string): never {
  const remedy = value === null ? ' Leave out the unlabelled rows, or use a semi-supervised method.' : '';
  throw new TwinfoldError(
    'invalid-input',
    `y has ${describeValue(value)} at row ${row}; it must be ${expected}.${remedy}`,
  );
}

/** Numbers the labels. `known` fixes the classes in advance, and any other label is then refused. */
export function encodeLabels(
  y: unknown,
  rows: number,
  { unlabelled = false, known }: { unlabelled?: boolean; known?: readonly Label[] } = {},
): EncodedLabels {
  const entries = entriesOf(y, rows);
  const seen = new Set<unknown>(known);
  let kind = known && typeof known[0];
  for (let row = 0; row < rows; row++) {
    const label = entries[row];
    if (seen.has(label) || (label === null && unlabelled)) continue;
    if (known) refuseEntry(row, label, `one of the classes ${describeValue(known)}`);
    if (typeof label !== 'string' && !Number.isFinite(label))
      refuseEntry(row, label, `a string or a finite number${unlabelled ? ', or null for an unlabelled row' : ''}`);
    kind ??= typeof label;
    if (typeof label !== kind) refuseEntry(row, label, `a ${kind}, like the labels before it`);
    seen.add(label);
  }
  const classes = ([...seen] as Label[]).sort(compareLabels);
  const codeOf = new Map<unknown, number>(classes.map((label, code) => [label, code]));
  return { classes, codes: new Int32Array(rows).map((_, row) => codeOf.get(entries[row]) ?? UNLABELLED) };
}

export function requireTwoClasses({ classes }: EncodedLabels): void {
  if (classes.length >= 2) return;
  const found = classes.length === 0 ? 'y has no labelled row' : `y has only one class, ${describeValue(classes[0])}`;
  throw new TwinfoldError('invalid-input', `${found}. At least two classes are needed.`);
}

/** The targets of a regression; NaN stands for `null`. */
export function readTargets(y: unknown, rows: number, { unlabelled = false } = {}): Float64Array {
  const entries = entriesOf(y, rows);
  const targets = new Float64Array(rows).map((_, row) => {
    if (entries[row] === null && unlabelled) return NaN;
    return Number.isFinite(entries[row])
      ? (entries[row] as number)
      : refuseEntry(row, entries[row], 'a finite number, as this is a regression');
  });
  if (targets.every(Number.isNaN))
    throw new TwinfoldError('invalid-input', 'y has no labelled row. At least one is needed.');
  return targets;
}
