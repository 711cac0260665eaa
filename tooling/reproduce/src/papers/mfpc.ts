import { scaleGamma } from '@twinfold/kernels';
import { clusteringAri } from '../clustering.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

const onCrossing = (init: string) => async (name: string) => {
  const data = await loadTable(`crossing-${name}`, 'none');
  const curved = name === 'sine2' || name === 'spiral';
  return clusteringAri('mfpc', data, { init, ...(curved && { kernel: 'rbf', gamma: 32 * scaleGamma(data.X) }) });
};

export default {
  citation: 'Bai, Shao, Chen, Wang and Deng, "Multiple flat projections for cross-manifold clustering", 2021',
  experiments: [
    {
      measure: 'ARI on the crossing manifolds',
      digits: 2,
      protocol:
        'Paper: the best of a large grid by the reported score, from the neighbour-graph start. Ours: unscaled, default penalties; sine2 and spiral use RBF with 32 times the `scale` gamma, a width picked with the true labels.',
      verdict:
        'From the paper’s own start, its figures do not reproduce. From the tangent start they do, but that start does most of the work. lpe is a lattice, so its `nng` start hangs on how rounding breaks tied distances.',
      run: async () => [
        ...(await figureRow(
          'from `nng`',
          { haws: [1, 0.61], lpe: [1, 0], sine2: [0.9], spiral: [1] },
          onCrossing('nng'),
        )),
        ...(await figureRow(
          'from `tangent`',
          { haws: [1, 1], lpe: [1, 1], sine2: [0.9, 0.9], spiral: [1, 0.98] },
          onCrossing('tangent'),
        )),
      ],
    },
    {
      measure: 'ARI',
      digits: 2,
      protocol: 'Paper: as above. Ours: linear, unscaled, the defaults.',
      verdict:
        'Iris and seeds reproduce untuned; elsewhere the paper gains from tuning on the true labels. On ecoli the k-means start has several near-equal optima, which moves the figure.',
      run: () =>
        figureRow(
          '`mfpc`',
          {
            iris: [0.96, 0.941],
            wine: [0.551, 0.449],
            seeds: [0.889, 0.902],
            zoo: [0.939, 0.744],
            glass: [0.299, 0.282],
            ecoli: [0.729, 0.42],
          },
          async (name) => clusteringAri('mfpc', await loadTable(name, 'none')),
        ),
    },
  ],
} satisfies Reproduction;
