import { adjustedRandIndex, autoCluster } from 'twinfold';
import { clusteringAri, meanOver } from '../clustering.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

const TABLES = ['iris', 'wine', 'seeds', 'ecoli', 'dermatology', 'zoo', 'glass', 'new-thyroid'];

const atDefaults = (init: string) => (id: string) =>
  meanOver(TABLES, (data) => clusteringAri(id, data, { init, ...(id !== 'tree-twsvc' && { maxIterations: 20 }) }));

const independent = (figures: number[]): Record<string, (number | undefined)[]> =>
  Object.fromEntries(
    'kmeans kpc kfc kppc twsvc tbsvc lsptsvc mpmsvc tree-twsvc mfpc'
      .split(' ')
      .map((id, i) => [id, [undefined, figures[i]]]),
  );

const unpublished = Object.fromEntries(TABLES.slice(0, 6).map((name) => [name, []]));

export default {
  citation:
    'The plane-based clusterers against k-means, as compared by Bai, Shao, Chen, Wang and Deng, "Multiple flat projections for cross-manifold clustering", 2021',
  experiments: [
    {
      measure: 'Mean ARI over eight tables',
      digits: 2,
      protocol: `Linear, standardised, the true number of clusters, default penalties and at most 20 passes, on ${TABLES.join(', ')}. The papers tune against the true labels, so their figures are not comparable.`,
      verdict:
        'Untuned, no plane method beats k-means by much, and the papers’ neighbour-graph start is worse than the k-means start for every one. Gaps under about 0.03 come from the random draws of the start.',
      run: async () => [
        ...(await figureRow(
          'from `kmeans`',
          independent([0.61, 0.43, 0.51, 0.36, 0.59, 0.61, 0.59, 0.64, 0.62, 0.63]),
          atDefaults('kmeans'),
        )),
        ...(await figureRow(
          'from `nng`',
          independent([0.53, 0.32, 0.39, 0.32, 0.42, 0.43, 0.4, 0.59, 0.5, 0.41]),
          atDefaults('nng'),
        )),
      ],
    },
    {
      measure: 'ARI',
      digits: 2,
      protocol: 'Standardised, with the true number of clusters; `autoCluster` chooses the rest without labels.',
      verdict:
        'Choosing by the Gaussian score beats k-means on average, though not on every table. The defaults and the rule were chosen with these tables in view.',
      run: async () => [
        ...(await figureRow('`kmeans`', unpublished, async (name) => clusteringAri('kmeans', await loadTable(name)))),
        ...(await figureRow('`autoCluster`', unpublished, async (name) => {
          const { X, y } = await loadTable(name);
          return adjustedRandIndex(y, (await autoCluster(X, { clusters: new Set(y).size })).labels);
        })),
      ],
    },
  ],
} satisfies Reproduction;
