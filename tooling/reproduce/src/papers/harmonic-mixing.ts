import { figureRows, type Reproduction } from '../reproduction.ts';
import { officialError } from '../ssl-book/official-error.ts';
import { loadSet, normed } from '../ssl-book/sets.ts';

const SETS = ['Digit1', 'USPS', 'BCI', 'g241c', 'g241d'] as const;
const SVM = { kernel: 'linear', c: 10 };

const figures = (paper: number[], independent: number[]): Record<string, number[]> =>
  Object.fromEntries(SETS.map((name, at) => [name, [paper[at], independent[at]]]));

export default {
  citation: 'Burges and Platt, "Semi-supervised learning with conditional harmonic mixing", 2006',
  experiments: [
    {
      measure: 'Accuracy on the unlabelled rows, %',
      protocol:
        'Tables 14.10 and 14.11: centred rows of length 1, a linear SVM with c = 10, unit conditionals, and the twelve official splits. The chapter sets every threshold from the true class shares; we take the likeliest class. Learned conditionals are in [the benchmark](ssl-benchmark.md).',
      verdict:
        'We have the independent figures to 0.1. At 100 labels the chapter reproduces within two points. At 10 it is up to nine points ahead, mostly by its thresholds: given the true shares, the independent run has the chapter’s SVM figures, and comes within 3.3 points of its mixing.',
      async run() {
        const sets = Object.fromEntries((await Promise.all(SETS.map(loadSet))).map((set) => [set.name, normed(set)]));
        return figureRows<[string, number]>(
          [
            ['`svm`, 10 labels', ['svm', 10], figures([80.3, 76, 54.1, 60.5, 58.9], [77.8, 77.5, 52.7, 54.5, 56.4])],
            [
              '`harmonic-mixing`, 10 labels',
              ['harmonic-mixing', 10],
              figures([86, 79.9, 52.5, 61.3, 56.7], [80.4, 78.4, 51.5, 52.2, 53.6]),
            ],
            ['`svm`, 100 labels', ['svm', 100], figures([92.2, 87, 69.2, 74.7, 72.5], [92.1, 87.4, 68.5, 74.5, 72.2])],
            [
              '`harmonic-mixing`, 100 labels',
              ['harmonic-mixing', 100],
              figures([96.6, 93.9, 60, 75.5, 75.5], [95.7, 92.2, 60.7, 74.7, 73.5]),
            ],
          ],
          async ([id, labels], name) =>
            100 - (await officialError(id, { ...SVM, tolerance: 1e-4 }, sets[name], labels)),
        );
      },
    },
  ],
} satisfies Reproduction;
