import { mean } from '@twinfold/core';
import { squaredDistances } from '@twinfold/linalg';
import { balancedAccuracy, stratifiedKFold } from 'twinfold';
import { byColumn, oneAgainstRest } from '../cross-validated.ts';
import { heldOutScore, randomSplits } from '../protocols.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

const TABLES = ['pima', 'haberman', 'vehicle'];

const balanced = (options: object) => async (name: string) => {
  const table = await loadTable(name);
  const data = name === 'vehicle' ? oneAgainstRest(table, 'saab') : table;
  const splits = [0, 1, 2].flatMap((seed) => stratifiedKFold(data.y, { seed }));
  return heldOutScore('eftsvm-cil', { kernel: 'linear', ridge: 0.01, ...options }, data, splits, balancedAccuracy);
};

/** The paper's training rows, and log₂ of its penalty for `eftsvm-cil` and for `efsvm`. */
const SETTINGS: Record<string, { table: string; label?: string; rbf?: boolean; training: number; powers: number[] }> = {
  pima: { table: 'pima', training: 300, powers: [-2, 2] },
  'vehicle, bus': { table: 'vehicle', label: 'bus', training: 400, powers: [2, 5] },
  'vehicle, saab': { table: 'vehicle', label: 'saab', training: 400, powers: [-4, 5] },
  'breast-w': { table: 'breast-w', training: 300, powers: [-3, -5] },
  votes: { table: 'votes', training: 200, powers: [-1, -2] },
  'pima, RBF': { table: 'pima', rbf: true, training: 300, powers: [-4, 2] },
  'ionosphere, RBF': { table: 'ionosphere', rbf: true, training: 200, powers: [-4, 4] },
  'heart-statlog, RBF': { table: 'heart-statlog', rbf: true, training: 130, powers: [-3, -1] },
  'vehicle, bus, RBF': { table: 'vehicle', label: 'bus', rbf: true, training: 400, powers: [4, 4] },
};

const asPublished = (id: string) => async (column: string) => {
  const { table, label, rbf, training, powers } = SETTINGS[column];
  const loaded = await loadTable(table, 'unit');
  const data = label ? oneAgainstRest(loaded, label) : loaded;
  const width = mean(squaredDistances(data.X, data.X).data.map(Math.sqrt));
  const kernel = rbf ? { gamma: 1 / (2 * width ** 2) } : { kernel: 'linear' };
  const penalties =
    id === 'efsvm' ? { c: 2 ** powers[1] } : { c1: 2 ** powers[0], c2: 2 ** powers[0], ridge: rbf ? 0.01 : 1e-4 };
  return heldOutScore(
    id,
    { ...kernel, ...penalties },
    data,
    randomSplits(data.y, 20, 1 - training / data.y.length),
    balancedAccuracy,
  );
};

export default {
  citation:
    'Gupta, Richhariya and Borah, "A fuzzy twin support vector machine based on information entropy for class imbalance learning", 2018',
  experiments: [
    {
      measure: 'Balanced accuracy, %',
      protocol:
        'Paper: one split, which is not given. Ours: features in [0, 1], the paper’s penalties and training sizes, twenty stratified splits (five for the independent figures).',
      verdict:
        '`eftsvm-cil` comes within five points, but for saab, where the authors probably normalised the distances. Its large lead over `efsvm` does not reproduce. One split varies by up to 2.5 points, which covers the gaps to the independent figures.',
      run: async () => [
        ...(await figureRow(
          '`eftsvm-cil`',
          byColumn(
            Object.keys(SETTINGS),
            [76.3, 97.2, 80.7, 96.6, 95.6, 75.1, 90.7, 84.5, 97.2],
            [72.9, 96.1, 57.0, 95.5, 94.9, 73.8, 89.6, 80.4, 96.6],
          ),
          asPublished('eftsvm-cil'),
        )),
        ...(await figureRow(
          '`efsvm`',
          byColumn(
            Object.keys(SETTINGS),
            [66.4, 92.6, 64.1, 98.1, 95.6, 75.9, 80.6, 81.8, 97.4],
            [73.8, 94.5, 74.0, 95.7, 95.3, 73.8, 90.0, 81.1, 96.8],
          ),
          asPublished('efsvm'),
        )),
      ],
    },
    {
      measure: 'Balanced accuracy, %',
      protocol:
        'What the entropy adds: linear, standardised, ridge 0.01, three rounds of five folds; vehicle is saab against the rest.',
      verdict:
        'With the paper’s equal penalties the method hardly corrects imbalance. Penalties in the ratio of the classes do, and the entropy then adds nothing measurable.',
      run: async () => [
        ...(await figureRow(
          'c1 = c2 = 1, no entropy',
          byColumn(TABLES, [], [71.9, 53.4, 70.1]),
          balanced({ c1: 1, c2: 1, beta: 0 }),
        )),
        ...(await figureRow('c1 = c2 = 1', byColumn(TABLES, [], [72.7, 56.0, 73.1]), balanced({ c1: 1, c2: 1 }))),
        ...(await figureRow(
          'class ratios, no entropy',
          byColumn(TABLES, [], [74.7, 64.7, 81.9]),
          balanced({ beta: 0 }),
        )),
        ...(await figureRow('class ratios', byColumn(TABLES, [], [74.8, 64.1, 82.3]), balanced({}))),
      ],
    },
  ],
} satisfies Reproduction;
