import { cellsOf } from '@twinfold/data/internal';
import { type Dataset, datasetOf, type ReadOptions, readTable, type Table, TwinfoldError } from 'twinfold';

/** A file, and how the user wants it understood. */
export interface Source {
  file: File;
  /** Differs for each file that is opened, since a `File` loses its identity on the way to a worker. */
  id: number;
  reading: ReadOptions;
  /** By default the last column; `null` for none. */
  target?: string | null;
  task?: 'classification' | 'regression';
  ignore: string[];
  /** Used though they look like ids. */
  keep: string[];
}

export interface Preview {
  rowCount: number;
  /** `kind` is absent for a column that is not a feature. */
  columns: { name: string; kind?: string }[];
  rows: string[][];
  notes: string[];
  target?: { name: string; task: 'classification' | 'regression'; blanks: number; classes: number };
  /** Why the columns cannot be used in these roles. */
  error?: string;
}

const PREVIEW_ROWS = 5;

async function* piecesOf(file: File): AsyncGenerator<Uint8Array> {
  const reader = file.stream().getReader();
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) yield piece.value;
}

let last: { key: string; table: Promise<Table> } | undefined;

export function tableFrom({ file, id, reading }: Source): Promise<Table> {
  const key = JSON.stringify([id, reading]);
  if (last?.key !== key) last = { key, table: readTable(piecesOf(file), { ...reading, keepCells: true }) };
  return last.table;
}

export function datasetFrom(
  table: Table,
  { target, task, ignore, keep }: Source,
  warn: (message: string) => void,
): Dataset {
  return datasetOf(table, { target, task, ignore: ignore.filter((name) => name !== target), keep, warn });
}

export async function preview(source: Source): Promise<Preview> {
  const table = await tableFrom(source);
  const { rowCount, sparse } = table;
  const rows = Array.from({ length: Math.min(rowCount, PREVIEW_ROWS) }, (_, row) => cellsOf(table, row));
  const notes = [...table.notes, ...(sparse ? [`${sparse.columns} sparse features`] : [])];
  try {
    const { features, target, notes: more } = datasetFrom(table, source, (warning) => notes.push(warning));
    const kinds = new Map(features.map(({ name, kind }) => [name, kind]));
    const known = target?.y.filter((label) => label !== null) ?? [];
    return {
      rowCount,
      rows,
      notes: [...notes, ...more],
      columns: table.columns.map(({ name }) => ({ name, kind: kinds.get(name) })),
      target: target && {
        name: target.name,
        task: target.task,
        blanks: rowCount - known.length,
        classes: new Set(known).size,
      },
    };
  } catch (error) {
    if (!(error instanceof TwinfoldError)) throw error;
    return { rowCount, rows, notes, columns: table.columns.map(({ name }) => ({ name })), error: error.message };
  }
}
