import { byColumn } from '../cross-validated.ts';
import { heldOutScore, randomSplits } from '../protocols.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

const TABLES = ['pima', 'haberman', 'heart-statlog', 'breast-w', 'wdbc'];

const onSplits = (options: object) => async (name: string) => {
  const data = await loadTable(name);
  return heldOutScore('tsvm-path', { kernel: 'linear', ...options }, data, randomSplits(data.y, 10, 0.25));
};

export default {
  citation:
    'Zhou, Zhang and Li, "TSVMPath: fast regularization parameter tuning algorithm for twin support vector machine", 2022',
  experiments: [
    {
      measure: 'Accuracy, %',
      protocol:
        'Paper: linear, ten random 3 : 1 splits, λ said to be cross-validated. Ours: standardised, ten stratified 3 : 1 splits (five for the independent figures).',
      verdict:
        'The accuracy gain does not reproduce: the path holds the same models as a fine grid. Its merit is exactness, not speed.',
      run: async () => [
        ...(await figureRow(
          'λ cross-validated',
          byColumn(TABLES, [82.0, 81.4, 89.2, 97.7, 98.5], [78.4, 75.1, 82.1, 97.0, 97.8]),
          onSplits({}),
        )),
        ...(await figureRow(
          'λ1 = λ2 = 1',
          byColumn(TABLES, [], [78.4, 75.1, 81.8, 96.6, 96.9]),
          onSplits({ lambda1: 1, lambda2: 1 }),
        )),
      ],
    },
  ],
} satisfies Reproduction;
