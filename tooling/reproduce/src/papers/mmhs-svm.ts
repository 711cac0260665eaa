import { splitAccuracy } from '../random-splits.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';

export default {
  citation: 'Ke and others, "Maximal margin hyper-sphere SVM for binary pattern classification", 2023',
  experiments: [
    {
      measure: 'Accuracy, %',
      protocol:
        'Paper: RBF, ten 70/30 splits, tuned. Ours: the defaults, standardised, twenty 70/30 splits (the independent figures are from five).',
      verdict:
        'The lead over the SVM does not reproduce: the paper’s SVM is far too weak, which suggests unscaled features. The rule ignores class sizes, so on haberman it falls below the majority rate. Gaps of two or three points to the independent figures are within the noise of five splits: `svm`, which has LIBSVM’s answers, shows the same.',
      run: async () => [
        ...(await figureRow(
          '`mmhs-svm`',
          {
            'breast-w': [96.9, 94.4],
            haberman: [75.6, 55.0],
            'heart-statlog': [64.1, 80.5],
            hepatitis: [75.8, 83.4],
            ionosphere: [90.3, 93.3],
            pima: [70.9, 71.2],
            sonar: [85.3, 83.2],
            wdbc: [85.5, 96.4],
          },
          splitAccuracy('mmhs-svm', 20),
        )),
        ...(await figureRow(
          '`svm`',
          {
            'breast-w': [96.1, 96.7],
            haberman: [75.1, 72.4],
            'heart-statlog': [59.4, 82.2],
            hepatitis: [73.0, 80.0],
            ionosphere: [90.3, 94.9],
            pima: [66.0, 75.4],
            sonar: [83.5, 87.4],
            wdbc: [82.4, 96.6],
          },
          splitAccuracy('svm', 20),
        )),
      ],
    },
  ],
} satisfies Reproduction;
