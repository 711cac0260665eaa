import { describeValue } from '@twinfold/core';
import { badFile } from '../limits.ts';
import type { Column, Table } from '../table/table.ts';
import { defaultName, TableBuilder, type TableOrigin } from '../table/table-builder.ts';
import { detectLayout, type GridRow, textOf } from './layout.ts';
import type { ReadOptions } from './options.ts';
import { peek } from './streams.ts';

const SAMPLE_ROWS = 300;
const TOTAL = /^(grand |sub)?(totals?|sum):?$/i;

/** Rows of cells as a sheet shows them, with a title, a header, empty rows and totals as they come, to a table. */
export async function readGrid(
  batches: AsyncIterable<GridRow[]> | Iterable<GridRow[]>,
  options: ReadOptions,
  origin: TableOrigin,
): Promise<Table> {
  async function* filled(): AsyncGenerator<GridRow[]> {
    for await (const rows of batches) yield rows.filter(({ cells }) => cells.some((cell) => textOf(cell) !== ''));
  }
  const { head, stream } = await peek(filled(), SAMPLE_ROWS);
  const sample = head.flat().slice(0, SAMPLE_ROWS);
  if (sample.length === 0) throw badFile('The file is empty.');
  const { titleRows, header, width } = detectLayout(sample, options);
  const notes = [...origin.notes];
  if (titleRows > 0) notes.push(`a title of ${titleRows} ${titleRows === 1 ? 'line' : 'lines'} passed over`);
  if (!header) notes.push('no header');

  const body = sample.slice(titleRows + Number(header));
  const names = header
    ? headerNames(sample[titleRows], body, width)
    : Array.from({ length: width }, (_, j) => defaultName(j));
  // Past the last named column, blank cells may come and go: they are trailing separators.
  const least = header ? names.findLastIndex((name) => name.trim() !== '') + 1 : width;
  const builder = new TableBuilder(options, names);
  const add = ({ cells, line }: GridRow): void => {
    if (cells.length < least || (cells.length > names.length && cells.slice(names.length).some(textOf))) {
      const remedy =
        cells.length < least
          ? 'Leave a missing value empty between its separators, and check that the file is whole'
          : 'Put quotes around a cell that holds the separator';
      throw badFile(
        `Line ${line} has ${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}, but the table has ${names.length} columns. ${remedy}; or set --separator or --skip.`,
      );
    }
    if (!(header && cells[0] === names[0] && names.every((name, j) => cells[j] === name))) builder.addRow(cells, line);
  };

  // One row behind, so that the last is known for the last.
  let pending: GridRow | undefined;
  let passOver = titleRows + Number(header);
  for await (const rows of stream) {
    for (const row of rows) {
      if (passOver-- > 0) continue;
      if (pending) add(pending);
      pending = row;
    }
  }
  const isTotal = ({ cells }: GridRow): boolean => TOTAL.test(textOf(cells[0]));
  if (pending && isTotal(pending) && !body.some((row) => row !== pending && isTotal(row)))
    notes.push(`the totals on line ${pending.line} left out`);
  else if (pending) add(pending);
  return withoutEmptyTail(builder.build({ ...origin, notes, named: header }));
}

function headerNames({ cells, line }: GridRow, body: readonly GridRow[], width: number): string[] {
  const names = cells.map((cell) => String(cell ?? ''));
  if (names.length >= width || body.every((row) => !row.cells.slice(names.length).some(textOf))) return names;
  // R writes no name over its row names.
  const rowNames = new Set(body.map((row) => row.cells[0]));
  if (names.length === width - 1 && rowNames.size === body.length) return ['', ...names];
  throw badFile(
    `The header on line ${line}, which starts ${describeValue(names[0])}, has ${names.length} names, but the rows have ${width} cells. If decimal commas split the numbers, quote them; if it is a title, set --skip.`,
  );
}

function withoutEmptyTail(table: Table): Table {
  const isUsed = ({ numbers, codes }: Column, j: number): boolean =>
    (table.named && table.header[j].trim() !== '') || codes !== undefined || !numbers.every(Number.isNaN);
  const count = table.columns.findLastIndex(isUsed) + 1;
  if (count === 0) throw badFile('The file has no values: every cell is missing.');
  return { ...table, columns: table.columns.slice(0, count), header: table.header.slice(0, count) };
}
