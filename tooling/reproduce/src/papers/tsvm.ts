import { stratifiedKFold } from 'twinfold';
import { heldOutScore } from '../protocols.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

const atDefaults = (id: string) => async (name: string) => {
  const data = await loadTable(name);
  return heldOutScore(
    id,
    {},
    data,
    [0, 1, 2].flatMap((seed) => stratifiedKFold(data.y, { seed })),
  );
};

export default {
  citation:
    'The twin SVM and the twin bounded SVM, as tabled by Mir and Nasiri, "An enhanced KNN-based twin support vector machine with stable learning rules", 2019',
  experiments: [
    {
      measure: 'Accuracy, %',
      protocol:
        'Paper: RBF, five folds, the best cell of a grid on the folds reported. Ours: the defaults, standardised, three rounds of five folds.',
      verdict:
        'The paper is ahead where tuning on the test folds pays. The claim that a twin SVM trains four times faster than an SVM holds against a general QP solver only: with a full kernel basis, SMO is faster. The gap to the independent figures on hepatitis comes from the folds: on its 155 rows one shuffle differs from the next by 1.7 points (s.d.), and that run drew a good one where ours draws three poor ones. On its folds we get the same 85.2 and 86.5; over forty shuffles both implementations average 83.1 and 84.0.',
      run: async () => [
        ...(await figureRow(
          '`tsvm`',
          {
            australian: [87.1, 83.3],
            'heart-statlog': [84.8, 79.6],
            wdbc: [98.2, 97.4],
            hepatitis: [85.8, 85.2],
            ionosphere: [90.9, 94.3],
            haberman: [75.5, 73.5],
            pima: [78.7, 74.4],
            votes: [96.6, 95.4],
          },
          atDefaults('tsvm'),
        )),
        ...(await figureRow(
          '`tbsvm`',
          {
            australian: [87.4, 85.9],
            'heart-statlog': [85.9, 81.1],
            wdbc: [98.2, 97.7],
            hepatitis: [87.1, 86.5],
            ionosphere: [92.0, 95.2],
            haberman: [75.8, 73.9],
            pima: [78.3, 74.7],
            votes: [97.0, 95.6],
          },
          atDefaults('tbsvm'),
        )),
      ],
    },
  ],
} satisfies Reproduction;
