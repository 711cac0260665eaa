import { DenseMatrix } from 'twinfold';
import { heldOutScore, randomSplits } from '../protocols.ts';
import { splitAccuracy } from '../random-splits.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';

function checkerboard(): Promise<number> {
  const X = DenseMatrix.fromFunction(40000, 2, (i, j) => (j === 0 ? i % 200 : Math.floor(i / 200)));
  const y = X.to2DArray().map(([a, b]) => String((Math.floor(a / 50) + Math.floor(b / 50)) % 2));
  return heldOutScore('nssvm', { gamma: 0.001, c: 1e4, basis: 800 }, { X, y }, randomSplits(y, 1, 0.8));
}

export default {
  citation:
    'Zhou, Cui, Ye, Liu and Zhu, "New smoothing SVM algorithm with tight error bound and efficient reduced techniques", 2013',
  experiments: [
    {
      measure: 'Accuracy, %',
      digits: 2,
      protocol:
        'The 200 × 200 checkerboard, 8000 rows to train; gamma 0.001, c 10⁴, a basis of 800. Tables: the defaults, standardised, ten 70/30 splits.',
      verdict:
        'It reproduces. The new smoothing is no more accurate than the old: at this sharpness the two agree to rounding.',
      run: async () => [
        ...(await figureRow('`nssvm`', { checkerboard: [99.89, 99.89] }, checkerboard)),
        ...(await figureRow(
          '`ssvm`',
          { wdbc: [undefined, 97.4], ionosphere: [undefined, 95.3], sonar: [undefined, 84.4], pima: [undefined, 75.2] },
          splitAccuracy('ssvm', 10),
        )),
      ],
    },
  ],
} satisfies Reproduction;
