import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { mean } from '@twinfold/core';
import { DenseMatrix } from '@twinfold/linalg';

export const dataFolder = resolve(
  process.env.TWINFOLD_DATA ?? fileURLToPath(new URL('../../../../shared/data', import.meta.url)),
);

export interface Dataset {
  X: DenseMatrix;
  /** The last column, as text. */
  y: string[];
}

/** `standard`: mean 0 and deviation 1. `unit`: the range [0, 1]. */
export type Scale = 'standard' | 'unit' | 'none';

/** A table such as `wdbc` or `ssl-book/usps`, scaled once as a whole, as the papers do. Text columns are one-hot and gaps hold the mean. */
export async function loadTable(name: string, scale: Scale = 'standard'): Promise<Dataset> {
  const bytes = name.includes('/')
    ? gunzipSync(readFileSync(`${dataFolder}/${name}.csv.gz`))
    : readFileSync(`${dataFolder}/tables/${name}.csv`);
  const rows = bytes
    .toString()
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(','));
  const columns = rows[0].slice(0, -1).flatMap((_, j) => {
    const cells = rows.map((row) => row[j]);
    if (cells.some((cell) => Number.isNaN(Number(cell))))
      return [...new Set(cells)].map((category) => cells.map((cell) => Number(cell === category)));
    const fill = mean(cells.filter((cell) => cell !== '').map(Number));
    return [cells.map((cell) => (cell === '' ? fill : Number(cell)))];
  });
  return {
    X: DenseMatrix.fromRows(columns.map((column) => rescale(column, scale))).transpose(),
    y: rows.map((row) => row[row.length - 1]),
  };
}

export function rescale(column: number[], scale: Scale): number[] {
  if (scale === 'none') return column;
  const origin = scale === 'unit' ? column.reduce((a, b) => Math.min(a, b)) : mean(column);
  const spread =
    scale === 'unit'
      ? column.reduce((a, b) => Math.max(a, b)) - origin
      : Math.sqrt(mean(column.map((value) => (value - origin) ** 2)));
  return column.map((value) => (value - origin) / (spread || 1));
}
