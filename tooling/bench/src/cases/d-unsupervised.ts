import { approximateNeighbors, ldmdbaNeighbors, type Neighbors, nearestNeighbors } from '@twinfold/graphs';
import type { DenseMatrix } from '@twinfold/linalg';
import { type AnyModel, adjustedRandIndex } from 'twinfold';
import type { Case, Contender, Data, Quality } from '../case.ts';
import { fitting } from '../contenders.ts';
import { gaussians, realTable } from '../data.ts';

const agreement = ({ labels = [], report }: AnyModel, { y }: Data): Quality => ({
  quality: adjustedRandIndex(y.subarray(0, labels.length), labels),
  converged: report.converged,
});

function onQuarter(whole: Contender): Contender {
  const quarter = ({ X, y, ...rest }: Data): Data => ({
    ...rest,
    X: X.sliceRows(0, X.rows / 4),
    y: y.subarray(0, X.rows / 4),
  });
  return {
    name: 'itself on a quarter of the rows; linear is 0.25×',
    prepare: (data) => ('prepare' in whole ? whole.prepare(quarter(data)) : Promise.reject()),
  };
}

function searching(name: string, search: (X: DenseMatrix, k: number) => Neighbors): Contender {
  return {
    name,
    prepare:
      ({ X }) =>
      async () => {
        const { distances } = search(X, 10);
        return () => {
          const exact = nearestNeighbors(X, 10).distances;
          return {
            quality:
              distances.filter((distance, at) => distance <= exact[at - (at % 10) + 9]).length / distances.length,
          };
        };
      },
  };
}

export default [
  {
    id: 'kmeans',
    work: '`kmeans`, 200,000 × 32, 8 clusters, 10 starts',
    measure: 'ARI',
    data: () => gaussians(2e5, 32, { classes: 8, gap: 5 }),
    ours: fitting('kmeans', { clusters: 8 }, agreement),
    peers: [{ name: 'scikit-learn KMeans', python: 'kmeans', settings: { clusters: 8 }, reach: 0.67 }],
  },
  ...['lsptsvc', 'tbsvc'].map((id) => {
    const ours = fitting(id, { clusters: 3 }, agreement);
    return {
      id,
      work: `linear \`${id}\`, 100,000 × 16, 3 clusters`,
      measure: 'ARI',
      data: () => gaussians(1e5, 16, { classes: 3, gap: 6 }),
      ours,
      peers: [onQuarter(ours)],
      megabytes: 500,
    };
  }),
  {
    id: 'isomap',
    work: '`isomap`, digits',
    data: () => realTable('digits', 0.001),
    ours: fitting('isomap', {}, () => ({})),
    peers: [{ name: 'scikit-learn Isomap', python: 'isomap', reach: 1 }],
  },
  {
    id: 'neighbors',
    work: '10 exact neighbours, 40,000 × 32',
    measure: 'recall',
    data: () => gaussians(40_000, 32),
    ours: searching('Twinfold', nearestNeighbors),
    peers: [searching('our LDMDBA', ldmdbaNeighbors), searching('our approximate search', approximateNeighbors)],
  },
] satisfies Case[];
