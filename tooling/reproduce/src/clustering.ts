import { mean } from '@twinfold/core';
import { adjustedRandIndex, create, type Label, randIndex } from 'twinfold';
import { type Dataset, loadTable } from './tables.ts';

/** The labels of a clusterer that is told the true number of clusters. */
async function cluster(id: string, { X, y }: Dataset, options: object): Promise<readonly Label[]> {
  return (await create(id, { clusters: new Set(y).size, ...options }).fit(X)).labels ?? [];
}

export async function clusteringAri(id: string, data: Dataset, options: object = {}): Promise<number> {
  return adjustedRandIndex(data.y, await cluster(id, data, options));
}

/** The papers' "accuracy": the Rand index in per cent, here at the defaults on a standardised table. */
export const randAtDefaults =
  (id: string) =>
  async (name: string): Promise<number> => {
    const data = await loadTable(name);
    return 100 * randIndex(data.y, await cluster(id, data, {}));
  };

export async function meanOver(names: string[], measure: (data: Dataset) => Promise<number>): Promise<number> {
  const figures: number[] = [];
  for (const name of names) figures.push(await measure(await loadTable(name)));
  return mean(figures);
}
