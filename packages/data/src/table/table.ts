import { describeValue, TwinfoldError } from '@twinfold/core';
import { suggestName } from '@twinfold/core/internal';
import type { CsrMatrix } from '@twinfold/linalg';

/** A value as a reader hands it over; null is missing. */
export type Cell = string | number | null;

/** A column before it is typed. Each cell is a number, a word or missing. */
export interface Column {
  readonly name: string;
  /** NaN where the cell is not a number. */
  readonly numbers: Float64Array;
  /** Each cell's index in `words`, or −1. Absent if there are no words. */
  readonly codes?: Int32Array;
  readonly words: readonly string[];
  /** How each number was first written, as long as the column has few distinct ones. */
  readonly spellings?: ReadonlyMap<number, string>;
  /** The type that the file itself states. */
  readonly declared?: 'number' | 'category';
  /** Why the numbers cannot be trusted. It is raised only if the column is used. */
  readonly doubt?: string;
}

/** How the file was written, so that output can be written the same way. */
export interface Dialect {
  readonly separator: string;
  readonly decimal: '.' | ',';
  readonly newline: string;
  /** Whether a spreadsheet will need a byte-order mark to read the output as it read the input. */
  readonly marked: boolean;
}

export interface Table {
  readonly rowCount: number;
  readonly columns: readonly Column[];
  /** False if the names were made up, for want of a header. */
  readonly named: boolean;
  /** The features of a wide sparse file, which are not among `columns`. */
  readonly sparse?: CsrMatrix;
  /** A LIBSVM file: a column past the last one mentioned is all zeros. */
  readonly implicitZeros?: boolean;
  /** Where each row stands in the file, counted from 1. */
  readonly lines: Int32Array;
  /** Each row's cells as they were written, if `keepCells` was set. For `writeTable`; their form is not a stable interface. */
  readonly records?: readonly string[];
  /** The header as it was written. */
  readonly header: readonly string[];
  readonly dialect: Dialect;
  /** How the file was read, in phrases. */
  readonly notes: readonly string[];
}

/** One string per row takes a fraction of the memory of one per cell. Readers refuse text that holds this. */
export const CELL_BREAK = '\0';

export function cellsOf(table: Table, row: number): string[] {
  return table.records?.[row].split(CELL_BREAK) ?? table.columns.map((column) => cellText(column, row) ?? '');
}

/** A cell as text, or null if it is missing. */
export function cellText({ numbers, codes, words, spellings }: Column, row: number): string | null {
  if (codes && codes[row] >= 0) return words[codes[row]];
  return Number.isNaN(numbers[row]) ? null : (spellings?.get(numbers[row]) ?? String(numbers[row]));
}

export function describeCell(table: Table, column: Column, row: number): string {
  return `Column ${describeValue(column.name)} has ${describeValue(cellText(column, row))} in row ${row + 1} (line ${table.lines[row]})`;
}

const looseName = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .trim();

/** The column of this name; failing that, the only one that differs from it in case or spacing. */
export function columnNamed({ columns }: Table, name: string): Column | undefined {
  const exact = columns.find((column) => column.name === name);
  const loose = exact ? [exact] : columns.filter((column) => looseName(column.name) === looseName(name));
  return loose.length === 1 ? loose[0] : undefined;
}

/** The column that a user means by a name, or by a position counted from 1. */
export function findColumn(table: Table, reference: string): Column {
  const found =
    columnNamed(table, reference) ?? (/^\d+$/.test(reference) ? table.columns[Number(reference) - 1] : undefined);
  if (found) return found;
  const names = table.columns.map(({ name }) => name);
  const listed = names.length > 12 ? [...names.slice(0, 10), '…', names[names.length - 1]] : names;
  throw new TwinfoldError(
    'invalid-input',
    `There is no column ${describeValue(reference)}.${suggestName(reference, names.slice(0, 1000))} The columns are ${listed.join(', ')}.`,
  );
}

/** The columns that a user means by a reference, or by a range of two such as `1-10` or `age..weight`. */
export function findColumns(table: Table, reference: string): Column[] {
  const ends = columnNamed(table, reference)
    ? undefined
    : (reference.match(/^(.+?)\.\.(.+)$/) ?? reference.match(/^(.+?)[-:](.+)$/));
  const known = (end: string): boolean => columnNamed(table, end) !== undefined || /^\d+$/.test(end);
  if (!ends?.slice(1).every(known)) return [findColumn(table, reference)];
  const [from, to] = ends.slice(1).map((end) => table.columns.indexOf(findColumn(table, end)));
  return table.columns.slice(Math.min(from, to), Math.max(from, to) + 1);
}
