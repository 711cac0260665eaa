import { describeValue } from '@twinfold/core';
import { badFile, LIMITS, requireWithin } from '../limits.ts';
import { CELL_BREAK, type Cell, cellsOf, type Table } from './table.ts';
import { type CellOptions, TableBuilder } from './table-builder.ts';

/** Builds a table from objects or lists, one per row. Nested fields become columns named `outer.inner`. */
export class RecordBuilder {
  readonly #builder: TableBuilder;
  readonly #positions = new Map<string, number>();
  /** The columns' positions in the order of the fields, which the first record may not have all of. */
  readonly #order: number[] = [];
  /** The positions first seen in this record, which stand before its next known field. */
  #unplaced: number[] = [];
  #listLength: number | undefined;

  constructor(options: CellOptions) {
    this.#builder = new TableBuilder(options);
  }

  add(record: unknown, line: number): void {
    if (typeof record !== 'object' || record === null)
      throw badFile(`Record ${line} is ${describeValue(record)}; each must be an object or a list.`);
    const list = Array.isArray(record) || ArrayBuffer.isView(record) ? (record as ArrayLike<unknown>) : undefined;
    if (this.#builder.rowCount === 0) this.#listLength = list?.length;
    if (list?.length !== this.#listLength)
      throw badFile(`Record ${line} does not have the shape of the first. Give every row the same fields.`);
    const cells: Cell[] = [];
    for (const [key, value] of Object.entries(record))
      this.#flatten(list ? `column${Number(key) + 1}` : key, value, cells, 1);
    this.#place(this.#order.length);
    this.#builder.addRow(cells, line);
  }

  #flatten(name: string, value: unknown, cells: Cell[], depth: number): void {
    requireWithin(depth, LIMITS.nesting, 'levels of nesting', 'Flatten the records.');
    if (typeof value === 'object' && value !== null && !(value instanceof Date)) {
      for (const [key, inner] of Object.entries(value)) this.#flatten(`${name}.${key}`, inner, cells, depth + 1);
      return;
    }
    let position = this.#positions.get(name);
    if (position === undefined) {
      position = this.#builder.addColumn(name);
      this.#positions.set(name, position);
      this.#unplaced.push(position);
    } else if (this.#unplaced.length > 0 && this.#order.includes(position)) this.#place(this.#order.indexOf(position));
    cells[position] = toCell(value);
  }

  #place(at: number): void {
    for (const [k, position] of this.#unplaced.entries()) this.#order.splice(at + k, 0, position);
    this.#unplaced = [];
  }

  build(notes: string[]): Table {
    const table = this.#builder.build({ notes, named: this.#listLength === undefined });
    const inOrder = <Item>(items: readonly Item[]): Item[] => this.#order.map((position) => items[position]);
    return {
      ...table,
      columns: inOrder(table.columns),
      header: inOrder(table.header),
      records: table.records?.map((_, row) => inOrder(cellsOf(table, row)).join(CELL_BREAK)),
    };
  }
}

export function toCell(value: unknown): Cell {
  if (value === null || value === undefined || typeof value === 'number') return value ?? null;
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? null : value.toISOString().replace(/(T00:00:00)?\.000Z$/, '');
  return String(value).replaceAll('\0', '');
}

/** A table from objects (by name) or lists (by position), one per row. */
export function tableOf(records: Iterable<object>, options: CellOptions = {}): Table {
  const builder = new RecordBuilder(options);
  let line = 0;
  for (const record of records) builder.add(record, ++line);
  return builder.build([]);
}
