import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { mean } from '@twinfold/core';
import { cellText, chooseFeatures, encode, fitEncoding, readTable } from '@twinfold/data';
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
  const table = await readTable(
    createReadStream(name.includes('/') ? `${dataFolder}/${name}.csv.gz` : `${dataFolder}/tables/${name}.csv`),
  );
  const target = table.columns[table.columns.length - 1];
  const { features } = chooseFeatures(table, [target]);
  const columns = encode(fitEncoding(features, { scale: 'none' }), features)
    .toDense()
    .transpose()
    .to2DArray();
  return {
    X: DenseMatrix.fromRows(columns.map((column) => rescale(column, scale))).transpose(),
    y: Array.from(target.numbers, (_, row) => cellText(target, row) ?? ''),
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
