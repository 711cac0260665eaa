import { splitAccuracy } from '../random-splits.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';

export default {
  citation: 'Zhang, Lai, Kong and Yang, "Learning the optimal discriminant SVM with feature extraction", 2025',
  experiments: [
    {
      measure: 'Accuracy, %',
      protocol:
        'Paper: ten 60/40 splits, with no validation split described. Ours: the defaults, standardised, ten 60/40 splits.',
      verdict: 'The level reproduces; a steady lead over the linear SVM does not.',
      run: async () => [
        ...(await figureRow(
          '`odsvm`',
          { sonar: [75.8, 75.8], 'heart-statlog': [83.1, 84.3], wine: [undefined, 96.7], iris: [undefined, 94.4] },
          splitAccuracy('odsvm', 10, 0.4),
        )),
        ...(await figureRow(
          'linear `svm`',
          { sonar: [73.7, 77.8], 'heart-statlog': [81.6, 82.2], wine: [undefined, 95.8], iris: [undefined, 94.4] },
          splitAccuracy('svm', 10, 0.4, { kernel: 'linear' }),
        )),
      ],
    },
  ],
} satisfies Reproduction;
