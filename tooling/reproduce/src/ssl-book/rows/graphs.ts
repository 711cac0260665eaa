import { mean } from '@twinfold/core';
import { create } from 'twinfold';
import {
  chosenOnFirstSplit,
  crossValidated,
  hasFewLabels,
  matchShares,
  type Row,
  type Shown,
  transduce,
} from '../row.ts';
import { type BookSet, distanceQuantile, normed } from '../sets.ts';

const DISCRETE_GRID = [5, 50].flatMap((neighbors) => [4, 16, 1].map((gamma) => ({ neighbors, gamma })));

function discrete(
  set: BookSet,
  shown: Shown,
  { neighbors, gamma }: (typeof DISCRETE_GRID)[number],
): Promise<readonly unknown[]> {
  const sigma = distanceQuantile(set, 1 / set.classCount ** 2) / Math.sqrt(2 * gamma);
  return transduce('discrete-regularization', { p: 2, c: 0.05, neighbors, sigma, tolerance: 1e-2 }, set, shown);
}

/** The sets on which the book moves the threshold. */
const THRESHOLDED = ['g241c', 'g241d', 'USPS'];

async function regions(set: BookSet, shown: Shown, neighbors: number): Promise<readonly unknown[]> {
  const estimator = create('information-regularization', { neighbors, clamp: true, tolerance: 1e-4 });
  const { labels = [], trainingScores } = await estimator.fit(set.X, shown, { cache: set.cache });
  if (!THRESHOLDED.includes(set.name)) return labels;
  const positive = mean(shown.filter((label) => label !== null));
  return matchShares(trainingScores?.to2DArray() ?? [], shown, [1 - positive, positive]);
}

const sevenSets: Row['splits'] = (name) => (name === 'SecStr' ? 0 : 12);

export const graphs: Row[] = [
  {
    id: 'discrete-regularization',
    name: 'Discrete Reg.: `discrete-regularization`',
    visibleOnly: 'yes',
    settings:
      'p = 2 and c = 0.05. At 100 labels, five-fold cross-validation over part of the book’s grid: 5 or 50 neighbours, and its γ of 1, 4 or 16. At 10 labels, 5 and 4.',
    book: {
      10: [49.59, 49.05, 12.64, 16.07, 63.38, 49.51, 40.37],
      100: [43.65, 41.65, 2.77, 4.68, 9.61, 47.67, 24.0],
    },
    async label(set, shown) {
      const chosen = hasFewLabels(shown)
        ? DISCRETE_GRID[0]
        : await crossValidated(DISCRETE_GRID, shown, (candidate, rest) => discrete(set, rest, candidate));
      return discrete(set, shown, chosen);
    },
  },
  {
    id: 'information-regularization',
    name: 'Data-Dep. Reg.: `information-regularization`',
    visibleOnly: 'no: neighbours from the first split',
    settings:
      'Clamped labels, and regions of 3, 5, 10 or 200 neighbours by cross-validation on the first split of 100 labels. As in the book, on g241c, g241d and USPS the threshold is moved to the labelled class shares.',
    book: {
      10: [41.25, 45.89, 12.49, 17.96, 63.65, 50.21, null],
      100: [20.31, 32.82, 2.44, 5.1, 11.46, 47.47, null],
    },
    label: async (set, shown) =>
      regions(
        set,
        shown,
        await chosenOnFirstSplit('regions', set, [5, 3, 10, 200], (k, rest) => regions(set, rest, k)),
      ),
  },
  {
    id: 'harmonic-mixing',
    name: 'CHM (normed): `harmonic-mixing`',
    visibleOnly: 'yes',
    settings:
      'Centred rows of length 1, learned conditionals and the defaults. The book sets each threshold from the true class shares; we take the likeliest class.',
    book: {
      10: [39.03, 43.01, 14.86, 20.53, null, 46.9, null],
      100: [24.82, 25.67, 3.79, 7.65, null, 36.03, null],
    },
    label: (set, shown) =>
      transduce('harmonic-mixing', { conditionals: 'learned', tolerance: 1e-4 }, normed(set), shown),
  },
  {
    id: 'density-distance',
    name: '`density-distance`',
    visibleOnly: 'no: the default rho was picked on these sets',
    settings: 'The defaults. The book did not run it.',
    splits: sevenSets,
    label: (set, shown) => transduce('density-distance', {}, set, shown),
  },
  {
    id: 'spectral-kernel',
    name: '`spectral-kernel`',
    visibleOnly: 'yes',
    settings: 'The defaults, but for 50 components. The book did not run it.',
    splits: sevenSets,
    label: (set, shown) => transduce('spectral-kernel', { components: 50 }, set, shown),
  },
];
