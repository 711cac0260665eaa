import { DenseMatrix } from '@twinfold/linalg';
import { byColumn, crossValidated } from '../cross-validated.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';
import type { Dataset } from '../tables.ts';

const TABLES = ['breast-w', 'pima', 'sonar', 'ionosphere'];
const linear = (c1: number, c3: number): object => ({ kernel: 'linear', distance: 'coefficient', c1, c3 });
const grid = [1, 4].flatMap((c1) => [0.1, 8].map((c3) => linear(c1, c3)));
const centred = ({ X, y }: Dataset): Dataset => ({
  X: new DenseMatrix(
    X.rows,
    X.columns,
    X.data.map((value) => 2 * value - 1),
  ),
  y,
});
const protocol = { scale: 'unit', folds: 10, prepare: centred } as const;
const [L1_PAPER, L2_PAPER] = [
  [96.5, 76.2, 76.0, 90.9],
  [96.1, 77.2, 72.1, 90.6],
];

export default {
  citation:
    'Yan, Ye, Zhang, Yu, Yuan, Xu and Fu, "Least squares twin bounded support vector machines based on L1-norm distance metric for classification", 2017',
  experiments: [
    {
      measure: 'Accuracy, %',
      protocol:
        'Paper: linear, features in [−1, 1], ten folds, four penalties tuned with no separate test set; its least-squares row is `lstsvm`. Ours: the same scaling and distance, three rounds of ten folds; the best of four settings is picked on the test folds.',
      verdict:
        'Ionosphere stays over four points short on this small grid, which ties the two planes’ penalties. The L1 norm shows no gain on these clean tables. The noise tables cannot be re-run, since the paper does not define its noise.',
      run: async () => [
        ...(await figureRow(
          '`l1-lstbsvm`, defaults',
          byColumn(TABLES, L1_PAPER, [95.3, 76.8, 71.8, 86.3]),
          crossValidated('l1-lstbsvm', linear(4, 0.1), protocol),
        )),
        ...(await figureRow(
          '`l1-lstbsvm`, best of 4',
          byColumn(TABLES, L1_PAPER, [95.4, 76.8, 75.0, 86.9]),
          crossValidated('l1-lstbsvm', grid, protocol),
        )),
        ...(await figureRow(
          '`lstbsvm`, defaults',
          byColumn(TABLES, L2_PAPER, [95.7, 77.1, 73.2, 86.6]),
          crossValidated('lstbsvm', linear(1, 0.1), protocol),
        )),
        ...(await figureRow(
          '`lstbsvm`, best of 4',
          byColumn(TABLES, L2_PAPER, [95.7, 77.1, 76.5, 87.7]),
          crossValidated('lstbsvm', grid, protocol),
        )),
      ],
    },
  ],
} satisfies Reproduction;
