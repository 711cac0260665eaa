import { range } from '@twinfold/core';
import { heldOutScore } from '../protocols.ts';
import { splitAccuracy } from '../random-splits.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

async function irisExample(cH: string): Promise<number> {
  const { X, y } = await loadTable('iris', 'none');
  const [train, test] = [0, 25].map((from) => range(50).map((k) => 50 + from + k + (k < 25 ? 0 : 25)));
  const options = { kernel: 'linear', c: 1000, cH: Number(cH), variant: 'v' };
  return heldOutScore('ml1-svm', options, { X: X.selectColumns([2, 3]), y }, [{ train, test }]);
}

export default {
  citation: 'Abe, "Minimal complexity support vector machines for pattern classification", 2020',
  experiments: [
    {
      measure: 'Accuracy, %',
      protocol:
        'Paper: RBF, 100 fixed splits, tuned. Ours: the defaults, standardised, ten 62/38 splits, which is about the paper’s sizes.',
      verdict: 'The figures reproduce, and so does the finding that the machine ties with the SVM on two classes.',
      run: async () => [
        ...(await figureRow(
          '`ml1-svm`',
          { 'heart-statlog': [82.8, 83.2], pima: [76.2, 75.6] },
          splitAccuracy('ml1-svm', 10, 0.38),
        )),
        ...(await figureRow(
          '`ml1-svm`, v',
          { 'heart-statlog': [83.0, 82.9], pima: [76.3, 75.6] },
          splitAccuracy('ml1-svm', 10, 0.38, { variant: 'v' }),
        )),
        ...(await figureRow(
          '`svm`',
          { 'heart-statlog': [82.8, 83.1], pima: [76.3, 75.2] },
          splitAccuracy('svm', 10, 0.38),
        )),
        ...(await figureRow(
          '`mcm`, RBF',
          { 'heart-statlog': [82.5, 82.7] },
          splitAccuracy('mcm', 10, 0.38, { kernel: 'rbf' }),
        )),
        ...(await figureRow(
          '`mcm`, linear',
          { 'heart-statlog': [undefined, 83.0], pima: [undefined, 76.6] },
          splitAccuracy('mcm', 10, 0.38),
        )),
      ],
    },
    {
      measure: 'Accuracy, %',
      protocol:
        'The paper’s iris example: two species, petal columns, 25 rows of each to train, linear, c = 1000, variant v.',
      verdict: 'It reproduces.',
      run: async () => [...(await figureRow('`ml1-svm`, by cH', { '0.1': [92, 92], '1000': [94, 94] }, irisExample))],
    },
  ],
} satisfies Reproduction;
