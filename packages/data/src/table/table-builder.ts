import { badFile, LIMITS, requireWithin } from '../limits.ts';
import { ColumnBuilder, grown } from './column-builder.ts';
import type { Mark } from './numbers.ts';
import { CELL_BREAK, type Cell, type Column, type Table } from './table.ts';

export interface CellOptions {
  /** Settles numbers such as 1.234, where the file does not. */
  decimal?: 'point' | 'comma';
  /** More spellings of a missing value. */
  missing?: readonly string[];
  /** Keeps each cell as it was written, for output that repeats the input. */
  keepCells?: boolean;
}

export interface TableOrigin {
  notes: string[];
  named?: boolean;
  separator?: string;
}

/** The one way from cells to a table, whatever the format. */
export class TableBuilder {
  rowCount = 0;
  readonly #options: CellOptions;
  readonly #header: string[] = [];
  readonly #columns: ColumnBuilder[] = [];
  readonly #records: string[] | undefined;
  #lines = new Int32Array(16);

  constructor(options: CellOptions, header: readonly string[] = []) {
    this.#options = options;
    this.#records = options.keepCells ? [] : undefined;
    requireWithin(header.length, LIMITS.columns, 'columns', 'Save wide data in the sparse LIBSVM format.');
    for (const name of header) this.addColumn(name);
  }

  /** Returns its position. It is missing in the rows added so far. */
  addColumn(name: string, declared?: Column['declared']): number {
    requireWithin(this.#columns.length + 1, LIMITS.columns, 'columns', 'Save wide data in the sparse LIBSVM format.');
    this.#columns.push(new ColumnBuilder(declared, this.#options.missing));
    return this.#header.push(name) - 1;
  }

  addRow(cells: ArrayLike<Cell | undefined>, line: number): void {
    const row = this.rowCount++;
    const columns = this.#columns;
    requireWithin(this.rowCount, LIMITS.rows, 'rows');
    requireWithin(this.rowCount * columns.length, LIMITS.cells, 'cells');
    for (let j = 0; j < columns.length; j++) columns[j].set(row, cells[j] ?? null);
    if (row % 4096 === 0)
      requireWithin(
        columns.reduce((count, column) => count + column.wordCount, 0),
        LIMITS.distinctWords,
        'different text cells',
      );
    this.#lines = grown(this.#lines, row + 1);
    this.#lines[row] = line;
    this.#records?.push(columns.map((_, j) => cells[j] ?? '').join(CELL_BREAK));
  }

  build({ notes, named = true, separator = ',' }: TableOrigin): Table {
    const { rowCount } = this;
    if (rowCount === 0) throw badFile('The file has no rows of data.');
    const given = this.#options.decimal && ({ point: '.', comma: ',' } as const)[this.#options.decimal];
    const proven = (['.', ','] as Mark[]).filter((mark) =>
      this.#columns.some((column) => column.wordCount === 0 && column.proofs[mark]),
    );
    // Semicolons are what spreadsheets use where the comma is decimal, so there a point cannot be taken for granted.
    const likely = proven.length === 1 ? proven[0] : separator === ';' ? undefined : '.';
    const names = distinctNames(this.#header);
    const columns = this.#columns.map((column, j) => column.build(names[j], rowCount, given, likely));
    const decimal = given ?? likely ?? '.';
    return {
      rowCount,
      columns,
      named,
      lines: this.#lines.subarray(0, rowCount),
      records: this.#records,
      header: named ? this.#header : names,
      dialect: { separator, decimal, newline: '\n', marked: false },
      notes: decimal === ',' ? [...notes, 'decimal commas'] : notes,
    };
  }
}

export const defaultName = (position: number): string => `column${position + 1}`;

function distinctNames(header: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return header.map((written, j) => {
    const name =
      written
        .replace(/^'(?=[=+\-@])/, '')
        .replace(/\s+/g, ' ')
        .trim()
        .normalize() || defaultName(j);
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? name : `${name} (${count})`;
  });
}
