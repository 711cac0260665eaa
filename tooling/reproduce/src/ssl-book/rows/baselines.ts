import { argMax } from '@twinfold/core';
import { type AnyMatrix, asMatrix, squaredDistances } from '@twinfold/linalg';
import { create } from 'twinfold';
import { induce, type Row, type Shown, visibleRows } from '../row.ts';
import { medianGamma, SETS } from '../sets.ts';

function nearestLabel(points: AnyMatrix, shown: Shown): Shown {
  const labelled = visibleRows(shown);
  const squares = squaredDistances(points, points.selectRows(labelled));
  return shown.map((_, row) => shown[labelled[argMax(squares.row(row).map((square) => -square))]]);
}

/** Table 21.6. */
const COMPONENTS = [38, 33, 4, 9, 3, 8, 29];

function embedded(id: string, name: string, neighbors: number | undefined, book: Row['book'], onCoil?: number): Row {
  return {
    id,
    name: `${name} + 1-NN: \`${id}\``,
    visibleOnly: 'yes',
    settings: `The book’s dimensions${neighbors ? ` and ${neighbors} neighbours` : ''}.${onCoil ? ` That leaves COIL’s graph in seven parts, which three coordinates would only tell apart, so there the neighbours are doubled until it is connected: ${onCoil}.` : ''}`,
    book,
    async label(set, shown) {
      const count = (set.name === 'COIL' && onCoil) || neighbors;
      const options = { components: COMPONENTS[SETS.indexOf(set.name as 'Text')], ...(count && { neighbors: count }) };
      const points = set.once(id, async () => asMatrix((await create(id, options).fit(set.X)).embedding ?? []));
      return nearestLabel(await points, shown);
    },
  };
}

export const nearestNeighbor: Row = {
  id: '1-nn',
  name: '1-NN',
  visibleOnly: 'yes',
  settings:
    'The nearest labelled row. A run fails unless this matches table 21.7, which proves the loader and the splits. The exception is Text at 10 labels: in 160 cases a row is equally far from labelled rows of both classes, so rounding decides, and any figure from 39.07 to 39.55 is right.',
  book: {
    10: [44.05, 43.22, 23.47, 19.82, 65.91, 48.74, 39.44],
    100: [40.28, 37.49, 6.12, 7.64, 23.27, 44.83, 30.77],
  },
  label: ({ X }, shown) => nearestLabel(X, shown),
};

export const baselines: Row[] = [
  nearestNeighbor,
  {
    id: 'svm',
    name: 'SVM: `svm`',
    visibleOnly: 'yes',
    settings:
      'The book gives none. Ours: rbf with the median distance as its width, c = 100 (SecStr: 1), one against the rest.',
    book: {
      10: [47.32, 46.66, 30.6, 20.03, 68.36, 49.85, 45.37],
      100: [23.11, 24.64, 5.53, 9.75, 22.93, 34.31, 26.45],
    },
    secStr: [44.59, 33.71, null],
    label: (set, shown) =>
      induce('svm', { gamma: medianGamma(set), c: set.name === 'SecStr' ? 1 : 100, multiclass: 'ovr' }, set, shown),
  },
  embedded('pca', 'PCA', undefined, {
    10: [39.38, 37.03, 21.7, 23.4, 67.88, 49.17, 41.65],
    100: [33.51, 25.92, 8.27, 9.5, 28.41, 48.58, 28.83],
  }),
  {
    ...embedded('isomap', 'Isomap', 6, {
      10: [47.88, 46.72, 13.65, 16.66, 63.36, 49.0, 38.12],
      100: [43.93, 42.45, 3.89, 5.81, 17.35, 48.67, 30.11],
    }),
    shortfall:
      'Its graph falls into seven parts there, and the book does not say how it joined them; on Digit1, USPS, BCI and Text we have the book’s figures to the digit. We join them by their shortest links; an independent implementation of that gives the same 25.60, and four other ways with the parts give 23.5 to 29.9.',
  },
  embedded('lle', 'LLE', 12, {
    10: [47.15, 45.56, 14.42, 23.34, 62.62, 47.95, 45.32],
    100: [43.01, 38.2, 2.83, 6.5, 28.71, 47.89, 32.83],
  }),
  embedded(
    'laplacian-eigenmaps',
    'LapEig',
    6,
    {
      10: [47.47, 45.34, 12.04, 19.14, 67.96, 49.94, 40.84],
      100: [42.14, 39.43, 2.52, 6.09, 36.49, 48.64, 30.92],
    },
    48,
  ),
  embedded('mvu', 'MVU', 3, {
    10: [48.68, 47.28, 11.92, 14.88, 65.72, 50.24, 39.4],
    100: [44.05, 43.21, 3.99, 6.09, 32.27, 47.42, 30.74],
  }),
];
