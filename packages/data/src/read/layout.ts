import { isMissing, readNumber } from '../table/numbers.ts';
import type { Cell } from '../table/table.ts';
import type { ReadOptions } from './options.ts';

/** A row of a grid, and where it stands in the file. */
export interface GridRow {
  cells: Cell[];
  line: number;
}

export interface Layout {
  /** How many of the sample's rows are a title. */
  titleRows: number;
  header: boolean;
  /** How many cells a row of data has. */
  width: number;
}

export const textOf = (cell: Cell | undefined): string => String(cell ?? '').trim();
const isNumber = (text: string): boolean => readNumber(text) !== undefined;

/** The commonest value; ties go to the larger. */
export function mode(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** Finds the title and the header among the first rows of a grid, none of which is empty. */
export function detectLayout(sample: readonly GridRow[], options: ReadOptions): Layout {
  const rows = sample.map(({ cells }) => cells.map(textOf));
  const width = mode(rows.map((row) => row.length));
  const usual = mode(rows.map((row) => row.filter(Boolean).length));
  const isTitle = (row: string[]): boolean => {
    const filled = row.filter(Boolean);
    if (isNumber(filled[0]) || isMissing(filled[0])) return false;
    return (
      row.length < width - 1 ||
      row.length > width + 1 ||
      (filled.length < usual && (filled.length === 1 || 2 * filled.length < usual)) ||
      filled[0].startsWith('# ')
    );
  };
  const hasHeader = (at: number): boolean =>
    options.header ?? looksLikeHeader(rows[at], rows.slice(at + 1), options.expectedNames);
  let titleRows = 0;
  while (options.skip === undefined && titleRows < Math.min(30, rows.length - 1) && isTitle(rows[titleRows]))
    titleRows++;
  // With no header below it, a full-width row that is mostly blank is data; and a row of names is no title.
  const last = rows[titleRows - 1];
  if (
    last &&
    !hasHeader(titleRows) &&
    (last.length === width || last.filter(Boolean).length >= width / 2) &&
    last.length > 1 &&
    !last[0].startsWith('#')
  )
    titleRows--;
  return { titleRows, header: hasHeader(titleRows), width };
}

function looksLikeHeader(
  first: readonly string[],
  body: readonly string[][],
  expectedNames: readonly string[] = [],
): boolean {
  const cells = new Set(first);
  if (expectedNames.length > 0 && 2 * expectedNames.filter((name) => cells.has(name)).length > expectedNames.length)
    return true;
  if (body.length === 0) return expectedNames.length === 0 && !first.some(isNumber);
  if (countsUp(first) && !body.some(countsUp)) return true;
  // Each column votes: a name is unlike the cells below it, and a value is like them.
  const votes = first.map((cell, j): number => {
    const below = body.map((row) => row[j] ?? '').filter((text) => !isMissing(text));
    if (isMissing(cell) || below.length === 0) return 0;
    if (below.filter(isNumber).length > 0.8 * below.length) return isNumber(cell) ? -1 : 1;
    const distinct = new Set(below);
    return distinct.has(cell) ? -1 : distinct.size < below.length / 2 ? 1 : 0;
  });
  return votes.reduce((total, vote) => total + vote, 0) >= 0;
}

/** Names such as 0, 1, 2 or 2019, 2020, 2021, perhaps beside a word at either end. */
function countsUp(row: readonly string[]): boolean {
  const numbers = row.filter((cell) => /^\d+$/.test(cell)).map(Number);
  const likelyStart = numbers[0] <= 1 || numbers[0] > 1800;
  return (
    numbers.length >= Math.max(3, row.length - 2) &&
    likelyStart &&
    numbers.every((number, k) => number === numbers[0] + k)
  );
}
