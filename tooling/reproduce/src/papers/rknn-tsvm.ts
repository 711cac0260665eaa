import { byColumn, crossValidated } from '../cross-validated.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';

const TABLES = ['australian', 'heart-statlog', 'wdbc', 'hepatitis', 'ionosphere', 'haberman', 'pima', 'votes'];

export default {
  citation: 'Mir and Nasiri, "An enhanced KNN-based twin support vector machine with stable learning rules", 2019',
  experiments: [
    {
      measure: 'Accuracy, %',
      protocol:
        'Paper: RBF, five folds, the best cell of a large grid on the folds reported. Ours: the defaults, standardised, three rounds of five folds.',
      verdict:
        'The paper is ahead where tuning on the test folds pays. Its gain over `tbsvm` does not show at the defaults. LDMDBA misses many true neighbours, but this classifier hardly minds. The gap to the independent figures on hepatitis comes from the folds: on that run’s folds we get 85.8 and 84.5.',
      run: async () => [
        ...(await figureRow(
          '`rknn-tsvm`',
          byColumn(
            TABLES,
            [87.5, 85.9, 98.6, 87.7, 93.7, 76.8, 78.8, 97.0],
            [86.1, 82.6, 97.5, 85.2, 92.6, 74.2, 75.4, 94.0],
          ),
          crossValidated('rknn-tsvm', {}),
        )),
        ...(await figureRow(
          '`rknn-tsvm`, LDMDBA',
          byColumn(TABLES, [], []),
          crossValidated('rknn-tsvm', { neighborSearch: 'ldmdba' }),
        )),
        ...(await figureRow(
          '`wltsvm`',
          byColumn(
            TABLES,
            [86.5, 83.7, 97.5, 85.2, 92.6, 76.1, 77.2, 96.6],
            [84.6, 79.6, 96.5, 84.5, 92.9, 73.2, 74.6, 95.4],
          ),
          crossValidated('wltsvm', {}),
        )),
      ],
    },
  ],
} satisfies Reproduction;
