import { mean } from '@twinfold/core';
import { showOnly } from '../../drawn-labels.ts';
import { chosenOnFirstSplit, crossValidated, induce, type Row, type Shown, transduce } from '../row.ts';
import { type BookSet, medianGamma, totalVariance, trueShares } from '../sets.ts';

/** As in the book, the base kernel is chosen first, for a plain SVM. */
function baseKernel(set: BookSet): Promise<object> {
  const gamma = 1 / totalVariance(set);
  const candidates = [
    { gamma, c: 10 },
    { gamma: gamma / 32, c: 1000 },
  ];
  return chosenOnFirstSplit('base kernel', set, candidates, (options, rest) => induce('svm', options, set, rest));
}

async function bagged(set: BookSet, shown: Shown, clusters: number): Promise<readonly unknown[]> {
  const combine = set.name === 'COIL' || set.name === 'SecStr' ? 'sum' : 'product';
  const size =
    set.name === 'SecStr'
      ? { gamma: 1 / totalVariance(set), c: 10, runs: 5, maxIterations: 10 }
      : { ...(await baseKernel(set)), runs: 20, maxIterations: 30 };
  return transduce('cluster-kernel', { clusters, combine, ...size }, set, shown);
}

const LOOSELY = { annealSteps: 2, tolerance: 1e-2, maxIterations: 100 };

/** The weight decay is chosen on the labelled rows alone, which costs little. */
async function entropy(set: BookSet, shown: Shown): Promise<readonly unknown[]> {
  const grid = [10, 100, 1000, 10000].map((c) => ({ ...LOOSELY, c: c / totalVariance(set) }));
  const options = await set.once('decay', () =>
    crossValidated(grid, showOnly(set.y, set.splits[100][0]), (candidate, rest, asked) =>
      induce('entropy-regularization', candidate, set, rest, asked),
    ),
  );
  const fit = (unlabeledWeight: number, labels: Shown): Promise<readonly unknown[]> =>
    (unlabeledWeight > 0 ? transduce : induce)('entropy-regularization', { ...options, unlabeledWeight }, set, labels);
  return fit(await chosenOnFirstSplit('entropy', set, [0, 0.1], fit), shown);
}

export const lowDensity: Row[] = [
  {
    id: 'transductive-svm',
    name: 'TSVM: `transductive-svm`',
    visibleOnly: 'yes',
    settings:
      'The book’s: rbf with the median distance as its width, and both penalties 100. The class shares are the labelled ones.',
    book: {
      10: [24.71, 50.08, 17.77, 25.2, 67.5, 49.15, 31.21],
      100: [18.46, 22.42, 6.15, 9.77, 25.8, 33.25, 24.52],
    },
    shortfall:
      'We take the six class shares from the labels, and a split of 100 is far from even. With the true shares the error is 24.92.',
    label: (set, shown) =>
      transduce('transductive-svm', { kernel: 'rbf', gamma: medianGamma(set), c1: 100, c2: 100 }, set, shown),
  },
  {
    id: 'linear-transductive-svm',
    name: 'Linear TSVM: `transductive-svm`',
    visibleOnly: 'no: true class shares',
    settings: 'The book’s: both penalties are 1 over the mean squared length of a row.',
    book: {
      10: [20.95, 46.35, 20.59, 30.66, null, 50.04, 28.6],
      100: [18.18, 23.76, 18.05, 21.12, null, 42.67, 22.31],
    },
    label(set, shown) {
      const c = 1 / mean(set.X.squaredRowNorms());
      return transduce('transductive-svm', { c1: c, c2: c, classPrior: trueShares(set) }, set, shown);
    },
  },
  {
    id: 'entropy-regularization',
    name: 'Entropy-Reg.: `entropy-regularization`',
    visibleOnly: 'no: c and weight from the first split',
    settings:
      'Linear. c, of 10 to 10⁴ over the total variance, and then unlabeledWeight, 0 or 0.1, by cross-validation on the first split of 100 labels.',
    book: {
      10: [47.36, 45.81, 24.44, 20.25, 66.53, 47.71, 42.07],
      100: [20.97, 25.36, 7.28, 12.21, 29.48, 28.89, null],
    },
    label: entropy,
  },
  {
    id: 'cluster-kernel',
    name: 'Cluster-Kernel: `cluster-kernel`',
    visibleOnly: 'no: kernel and clusters from the first split',
    settings:
      '20 runs of k-means times an rbf kernel (COIL: their sum). Cross-validation on the first split of 100 labels chooses gamma = 1/(total variance) with c = 10, or a 32nd of that with c = 1000; and then 2, 4, 10 or 30 clusters. SecStr: the sum, the first of those kernels, and 5 runs of 10 clusters.',
    book: {
      10: [48.28, 42.05, 18.73, 19.41, 67.32, 48.31, 42.72],
      100: [13.49, 4.95, 3.79, 9.68, 21.99, 35.17, 24.38],
    },
    secStr: [42.95, 34.03, null],
    shortfall:
      'Cross-validation on the one split picks the wider base kernel there; the other gives 24.93. The book tuned its width and ridge with a tool of its own.',
    async label(set, shown) {
      if (set.name === 'SecStr') return bagged(set, shown, 10);
      return bagged(
        set,
        shown,
        await chosenOnFirstSplit('clusters', set, [2, 4, 10, 30], (k, rest) => bagged(set, rest, k)),
      );
    },
  },
];
