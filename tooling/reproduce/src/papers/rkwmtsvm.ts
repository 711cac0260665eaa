import { indicesWhere, pick } from '@twinfold/core';
import { byColumn, crossValidated } from '../cross-validated.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';
import type { Dataset } from '../tables.ts';

const TABLES = ['iris', 'wine', 'seeds', 'new-thyroid', 'zoo', 'ecoli', 'dermatology', 'balance-scale', 'tae', 'glass'];

function prepare({ X, y }: Dataset, name: string): Dataset {
  const rows = indicesWhere(y, (label) => name !== 'ecoli' || !['imL', 'imS', 'omL'].includes(label));
  return { X: X.selectRows(rows), y: pick(y, rows) };
}

export default {
  citation: 'Wang, Xu and Zhou, "Ramp loss KNN-weighted multi-class twin support vector machine", 2022',
  experiments: [
    {
      measure: 'Accuracy, %',
      protocol:
        'Paper: RBF, five folds, about 4000 settings and no separate validation data. Ours: the defaults, standardised, three rounds of five folds; ecoli has its five largest classes, and cmc a basis of 117 rows.',
      verdict:
        'Tae, glass and cmc do not reproduce. The paper lists one feature too many for glass and cmc, which suggests that a row number leaked the class. The ramp’s gain over `kwmtsvm` does not appear. The gap to the independent figures on tae comes from the folds: on that run’s folds we get the same 56.3 and 54.3.',
      run: async () => [
        ...(await figureRow(
          '`twin-ksvc`',
          byColumn(TABLES, [], [95.3, 98.3, 92.4, 97.2, 96.1, 87.1, 96.7, 92.6, 56.3, 67.3]),
          crossValidated('twin-ksvc', {}, { prepare }),
        )),
        ...(await figureRow(
          '`kwmtsvm`',
          byColumn(
            TABLES,
            [98.67, 96.76, 94.29, 97.21, 98.18, 88.36, 95.68, 93.02, 66.45, 93.33],
            [95.3, 98.3, 93.3, 97.7, 96.1, 87.4, 96.5, 92.3, 54.3, 67.7],
          ),
          crossValidated('kwmtsvm', {}, { prepare }),
        )),
        ...(await figureRow(
          '`rkwmtsvm`',
          byColumn(
            TABLES,
            [98.67, 97.84, 94.76, 97.21, 98.18, 88.36, 96.22, 93.17, 67.74, 94.17],
            [95.3, 98.3, 93.3, 97.7, 96.1, 87.8, 96.5, 92.3, 53.0, 68.7],
          ),
          crossValidated('rkwmtsvm', {}, { prepare }),
        )),
        ...(await figureRow(
          '`rkwmtsvm`',
          { cmc: [98.18, 54.7] },
          crossValidated('rkwmtsvm', { basis: 117 }, { rounds: 1 }),
        )),
      ],
    },
  ],
} satisfies Reproduction;
