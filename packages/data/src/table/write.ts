import { readNumber } from './numbers.ts';
import { type Cell, cellsOf, type Dialect, type Table } from './table.ts';

export interface OutputColumn {
  readonly name: string;
  /** Undefined keeps the cell that the table has. */
  cell(row: number): Cell | undefined;
  /** Writes into the table's column of this name, rather than after the last. */
  readonly replaces?: boolean;
}

function formatCell(cell: Cell, { separator, decimal }: Dialect): string {
  let text = typeof cell === 'number' ? String(cell).replace('.', decimal) : (cell ?? '');
  // A spreadsheet would run this; an apostrophe keeps it text.
  if (/^\s*[=+\-@]./s.test(text) && !Number.isFinite(+text) && !readNumber(text.trim())) text = `'${text}`;
  if (separator === ' ' && text === '') return '?';
  return text.includes(separator[0]) || /["\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function formatRow(cells: readonly Cell[], dialect: Dialect): string {
  return cells.map((cell) => formatCell(cell, dialect)).join(dialect.separator) + dialect.newline;
}

/** The table's rows and cells in its own dialect, with more columns, as pieces of text. A name that is taken gets a number. */
export function* writeTable(table: Table, outputs: readonly OutputColumn[]): Generator<string> {
  const header = [...table.header];
  const positions = outputs.map(({ name, replaces }) => {
    if (replaces) return table.columns.findIndex((column) => column.name === name);
    let free = name;
    for (let count = 2; header.some((taken) => taken.trim() === free); count++) free = `${name}_${count}`;
    return header.push(free) - 1;
  });
  let piece = formatRow(header, table.dialect);
  for (let row = 0; row < table.rowCount; row++) {
    const cells: Cell[] = cellsOf(table, row).slice(0, table.header.length);
    while (cells.length < header.length) cells.push(null);
    for (const [k, output] of outputs.entries()) cells[positions[k]] = output.cell(row) ?? cells[positions[k]];
    piece += formatRow(cells, table.dialect);
    if (piece.length < 2 ** 16) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}
