import { TwinfoldError } from '@twinfold/core';
import type { Table } from '@twinfold/data';
import { columnNamed } from '@twinfold/data/internal';
import type { Preprocessing } from './prepare.ts';

/** Where either table has no header, columns match by position: all of training's, all but the target, or the features alone. */
export function alignColumns(table: Table, { source, encodings, target }: Preprocessing): Table {
  const features = encodings.filter(({ kind }) => kind !== 'sparse').map(({ name }) => name);
  const byName = table.named && (source.named || features.every((name) => columnNamed(table, name)));
  if (byName) return table;
  const layouts = [source.columns, source.columns.filter((name) => name !== target?.name), features];
  const names = layouts.find((layout) => layout.length === table.columns.length);
  if (names) return { ...table, columns: table.columns.map((column, j) => ({ ...column, name: names[j] })) };
  const counts = [...new Set(layouts.map((layout) => layout.length))].join(' or ');
  throw new TwinfoldError(
    'invalid-input',
    `The table has ${table.columns.length} columns, but the model needs ${counts}. Without a header on both, columns match by position.`,
  );
}
