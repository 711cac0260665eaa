import { byColumn, crossValidated, oneAgainstRest } from '../cross-validated.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';
import type { Dataset } from '../tables.ts';

const TABLES = ['heart-statlog', 'german', 'pima', 'new-thyroid', 'wdbc', 'ionosphere', 'sonar'];
const prepare = (data: Dataset, name: string): Dataset => (name === 'new-thyroid' ? oneAgainstRest(data, '1') : data);

export default {
  citation: 'Peng, "A ν-twin support vector machine classifier and its geometric algorithms", 2010',
  experiments: [
    {
      measure: 'Accuracy, %',
      protocol:
        'Paper: RBF, features in [0, 1], ten folds, tuned on a tenth of the rows. Ours: the defaults, standardised, three rounds of five folds; new-thyroid is normal against the rest.',
      verdict:
        'Sonar falls nine points short of the paper, and the claimed lead over the SVM does not appear. Sampling leaves the accuracy unchanged, since both solvers stop on the same gap. The gap to the independent figure on heart-statlog comes from the folds: on that run’s folds we get the same 80.4.',
      run: async () => [
        ...(await figureRow(
          '`gilbert`',
          byColumn(
            TABLES,
            [84.08, 76.25, 74.68, 98.18, 98.25, 94.72, 91.71],
            [80.4, 75.0, 75.1, 96.3, 97.7, 94.3, 83.7],
          ),
          crossValidated('nu-tsvm', { solver: 'gilbert' }, { prepare }),
        )),
        ...(await figureRow(
          '`probabilistic-gilbert`',
          byColumn(TABLES, [83.14, 75.94, 75.13, 97.56, 96.32, 93.31, 91.02], []),
          crossValidated('nu-tsvm', { solver: 'probabilistic-gilbert' }, { prepare }),
        )),
        ...(await figureRow(
          '`svm`',
          byColumn(TABLES, [], [84.4, 75.8, 76.3, 95.3, 97.5, 94.0, 84.7]),
          crossValidated('svm', {}, { prepare }),
        )),
      ],
    },
  ],
} satisfies Reproduction;
