import { readFileSync } from 'node:fs';
import { mean } from '@twinfold/core';
import { create } from 'twinfold';
import { type Dataset, dataFolder, loadTable } from './tables.ts';

/** The mean error, in per cent, on the unlabelled rows of a set of the semi-supervised book, with its graph and kernel width. */
export async function manifoldError(
  id: string,
  name: string,
  labels: number,
  options: object,
  splitCount = 12,
): Promise<number> {
  const data = await loadTable(`ssl-book/${name}`, 'none');
  const splits: number[][] = JSON.parse(readFileSync(`${dataFolder}/ssl-book/${name}.splits.json`, 'utf8'))[labels];
  const estimator = create(id, { neighbors: 5, laplacianPower: 2, gamma: 1 / meanSquaredDistance(data), ...options });
  const errors: number[] = [];
  for (const split of splits.slice(0, splitCount)) {
    const shown = data.y.map((label, i) => (split.includes(i) ? label : null));
    const { labels: given = [] } = await estimator.fit(data.X, shown);
    errors.push(given.filter((label, i) => shown[i] === null && label !== data.y[i]).length / (data.X.rows - labels));
  }
  return 100 * mean(errors);
}

function meanSquaredDistance({ X }: Dataset): number {
  return 2 * (mean(X.squaredRowNorms()) - X.columnMeans().reduce((total, entry) => total + entry * entry, 0));
}
