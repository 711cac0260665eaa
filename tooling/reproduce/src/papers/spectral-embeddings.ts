import { readFileSync } from 'node:fs';
import { argMax, mean } from '@twinfold/core';
import { asMatrix, squaredDistances } from '@twinfold/linalg';
import { create } from 'twinfold';
import { figureRow, type Reproduction } from '../reproduction.ts';
import { dataFolder, loadTable } from '../tables.ts';

const COMPONENTS: Record<string, number> = { digit1: 4, usps: 9, bci: 8, coil: 3 };

const nearestNeighborError = (id: string, options: object) => async (name: string) => {
  const { X, y } = await loadTable(`ssl-book/${name}`, 'none');
  const { embedding } = await create(id, { ...options, components: COMPONENTS[name] }).fit(X);
  const points = asMatrix(embedding ?? []);
  const splits: number[][] = JSON.parse(readFileSync(`${dataFolder}/ssl-book/${name}.splits.json`, 'utf8'))[100];
  const errors = splits.map((labelled) => {
    const gaps = squaredDistances(points, points.selectRows(labelled));
    const wrong = y.filter(
      (label, i) => !labelled.includes(i) && label !== y[labelled[argMax(gaps.row(i).map((gap) => -gap))]],
    );
    return (100 * wrong.length) / (y.length - labelled.length);
  });
  return mean(errors);
};

export default {
  citation:
    'Saul, Weinberger, Sha, Ham and Lee, "Spectral methods for dimensionality reduction", in table 21.7 of Chapelle, Schölkopf and Zien, "Semi-Supervised Learning", 2006',
  experiments: [
    {
      measure: 'Error of the nearest neighbour in the embedding, %',
      digits: 2,
      protocol: 'The book’s: 100 labels, its twelve splits, raw features, and its neighbour counts and dimensions.',
      verdict:
        'PCA and Isomap reproduce to the last digit, and the others to within a point, except on COIL: its graph is disconnected, and the book does not say what it did about that. LLE’s solution is not unique there.',
      run: async () => [
        ...(await figureRow(
          '`pca`',
          { digit1: [8.27, 8.27], usps: [9.5, 9.5], bci: [48.58, 48.58], coil: [28.41, 28.41] },
          nearestNeighborError('pca', {}),
        )),
        ...(await figureRow(
          '`isomap`',
          { digit1: [3.89, 3.89], usps: [5.81, 5.81], bci: [48.67, 48.67], coil: [17.35, 25.6] },
          nearestNeighborError('isomap', { neighbors: 6 }),
        )),
        ...(await figureRow(
          '`lle`',
          { digit1: [2.83, 2.8], usps: [6.5, 6.6], bci: [47.89, 48.25], coil: [28.71, 24.22] },
          nearestNeighborError('lle', {}),
        )),
        ...(await figureRow(
          '`laplacian-eigenmaps`',
          { digit1: [2.52, 2.64], usps: [6.09, 6.08], bci: [48.64, 48.81] },
          nearestNeighborError('laplacian-eigenmaps', { neighbors: 6 }),
        )),
      ],
    },
  ],
} satisfies Reproduction;
