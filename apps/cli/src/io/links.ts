import { describeValue, TwinfoldError } from '@twinfold/core';
import { type Column, cellText, findColumn, type Table } from '@twinfold/data';
import type { ColumnFlags, LinkFlags } from '../commands/flags.ts';
import { displayName, naming, readTableFile } from './input.ts';
import { constraintsOf, edgesOf, KIND, type LinkFile, linkFileOf, refuseLink, WEIGHT } from './link-file.ts';
import type { Session } from './session.ts';

/** The column of ids names the rows; it is nothing to learn from. */
export function withoutIds<Flags extends ColumnFlags & LinkFlags>(flags: Flags): Flags {
  return flags.rowIds === undefined ? flags : { ...flags, ignore: [...(flags.ignore ?? []), flags.rowIds] };
}

const idAt = (column: Column, row: number): string | undefined =>
  Number.isNaN(column.numbers[row]) ? cellText(column, row)?.trim() : String(column.numbers[row]);

function rowsById(table: Table, reference: string): Map<string | undefined, number> {
  const column = findColumn(table, reference);
  const rows = new Map<string | undefined, number>();
  for (let row = 0; row < table.rowCount; row++) {
    const id = idAt(column, row);
    if (rows.has(id))
      throw new TwinfoldError(
        'invalid-input',
        `Column ${describeValue(column.name)} cannot name the rows: it has ${describeValue(id)} again in row ${row + 1}.`,
      );
    if (id !== undefined) rows.set(id, row);
  }
  return rows;
}

function pairsOf(
  file: LinkFile,
  rowOf: (column: Column, row: number) => number | undefined,
  expected: string,
): number[][] {
  return Array.from({ length: file.table.rowCount - file.first }, (_, k) =>
    file.ends.map(
      (column) =>
        rowOf(column, file.first + k) ??
        refuseLink(
          file,
          file.first + k,
          `has ${describeValue(cellText(column, file.first + k) ?? '')}, which is not ${expected}.`,
        ),
    ),
  );
}

/** A 0 shows that rows count from 0, and the row count itself that they count from 1. With neither, the user is told of the guess. */
function firstRowNumber(files: readonly LinkFile[], rowCount: number, { warn }: Session): number {
  const uses = (number: number): boolean =>
    files.some(({ ends }) => ends.some(({ numbers }) => numbers.includes(number)));
  if (uses(0)) return 0;
  if (uses(rowCount)) return 1;
  warn(
    'The links do not show whether rows count from 0 or from 1, so the first row of data is taken to be 0. Say which with --first-row 0 or --first-row 1.',
  );
  return 0;
}

/** Reads files of links among the table's rows, which all name them in one way, and says which way. */
async function readLinks<Links>(
  paths: readonly string[],
  table: Table,
  { firstRow, rowIds }: LinkFlags,
  session: Session,
  aboutHeading: RegExp,
  interpret: (file: LinkFile, pairs: number[][]) => Links,
): Promise<Links[]> {
  const ids = rowIds === undefined ? undefined : rowsById(table, rowIds);
  const files: LinkFile[] = [];
  for (const path of paths) {
    const read = await readTableFile(path, { header: false }, session);
    files.push(
      await naming(path, () => linkFileOf(read, aboutHeading, (column, row) => ids?.has(idAt(column, row)) === true)),
    );
  }
  const { rowCount } = table;
  const base = ids ? 0 : firstRow === undefined ? firstRowNumber(files, rowCount, session) : Number(firstRow);
  const rowOf = (column: Column, row: number): number | undefined => {
    if (ids) return ids.get(idAt(column, row));
    const index = column.numbers[row] - base;
    return Number.isInteger(index) && index >= 0 && index < rowCount ? index : undefined;
  };
  const expected = ids
    ? `in the column ${describeValue(rowIds)}`
    : `a row number from ${base} to ${rowCount - 1 + base}. The header is not counted; for ids in place of numbers, add --row-ids COLUMN`;
  const links: Links[] = [];
  for (const [k, file] of files.entries()) {
    links.push(await naming(paths[k], () => interpret(file, pairsOf(file, rowOf, expected))));
    const header = file.first > 0 || file.table.named ? 'a header' : 'no header';
    const rows = ids ? `rows named by ${describeValue(rowIds)}` : `rows counted from ${base}`;
    session.note(
      `Read ${displayName(paths[k])}: ${(file.table.rowCount - file.first).toLocaleString('en')} links, ${header}, ${rows}.`,
    );
  }
  return links;
}

export function readGraphs(
  paths: readonly string[],
  table: Table,
  flags: LinkFlags,
  session: Session,
): Promise<number[][][]> {
  return readLinks(paths, table, flags, session, WEIGHT, (file, pairs) => edgesOf(file, pairs, table.rowCount));
}

export async function readConstraints(
  path: string,
  table: Table,
  flags: LinkFlags,
  session: Session,
): Promise<ReturnType<typeof constraintsOf>> {
  return (await readLinks([path], table, flags, session, KIND, constraintsOf))[0];
}
