import { figureRows, independently, type Reproduction } from '../reproduction.ts';
import { officialError } from '../ssl-book/official-error.ts';
import { loadSet, totalVariance } from '../ssl-book/sets.ts';

const SETS = ['g241c', 'g241d', 'Digit1', 'USPS'] as const;
const CLUSTERS = [2, 4, 10, 10];

export default {
  citation: 'Weston, Leslie, Ie and Noble, "Semi-supervised protein classification using cluster kernels", 2006',
  experiments: [
    {
      measure: 'Error on the unlabelled rows, %',
      digits: 2,
      protocol:
        'The chapter’s proteins are not in the data, so these are the book’s sets, with 100 labels and the twelve official splits. The book tunes the width, the ridge and the clusters. Ours: c = 10, gamma = 1/(total variance), and 20 runs of 2, 4, 10 and 10 clusters; the first two are the true numbers.',
      verdict:
        'The book’s figures reproduce within 1.5 points. No variant wins everywhere: `bagged` suits the Gaussians, and `neighborhood` USPS.',
      async run() {
        const sets = await Promise.all(SETS.map(loadSet));
        const columns = [...SETS];
        return figureRows<string>(
          [
            [
              '`svm`',
              'svm',
              { g241c: [23.11, 24.14], g241d: [24.64, 24.38], Digit1: [5.53, 5.26], USPS: [9.75, 8.61] },
            ],
            [
              '`bagged`',
              'bagged',
              { g241c: [13.49, 12.76], g241d: [4.95, 4.27], Digit1: [3.79, 3.96], USPS: [9.68, 8.33] },
            ],
            ['`neighborhood`', 'neighborhood', independently(columns, [30.21, 28.77, 4.01, 5.46])],
            ['`spectral`', 'spectral', independently(columns, [15.4, 13.6, 6.87, 14.39])],
          ],
          (variant, name) => {
            const at = sets.findIndex((set) => set.name === name);
            const svm = { c: 10, gamma: 1 / totalVariance(sets[at]) };
            return variant === 'svm'
              ? officialError('svm', svm, sets[at], 100)
              : officialError('cluster-kernel', { ...svm, variant, runs: 20, clusters: CLUSTERS[at] }, sets[at], 100);
          },
        );
      },
    },
  ],
} satisfies Reproduction;
