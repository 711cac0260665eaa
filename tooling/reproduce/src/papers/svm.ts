import { splitAccuracy, splitR2 } from '../random-splits.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';

export default {
  citation: 'The baselines: Cortes and Vapnik, 1995; Drucker and others, 1996; Suykens and Vandewalle, 1999',
  experiments: [
    {
      measure: 'Accuracy, %',
      protocol: 'The defaults, standardised, ten 70/30 splits.',
      verdict:
        'There are no published figures under this protocol; the splits differ from those of the independent implementation.',
      run: async () => [
        ...(await figureRow(
          '`svm`',
          { wdbc: [undefined, 96.8], ionosphere: [undefined, 93.4], sonar: [undefined, 85.0], pima: [undefined, 75.1] },
          splitAccuracy('svm', 10),
        )),
        ...(await figureRow(
          '`lssvm`',
          { wdbc: [undefined, 96.8], ionosphere: [undefined, 94.7], sonar: [undefined, 86.1], pima: [undefined, 75.0] },
          splitAccuracy('lssvm', 10),
        )),
      ],
    },
    {
      measure: 'R²',
      digits: 3,
      protocol: 'The same, with a standardised target.',
      verdict: 'As above.',
      run: async () => [...(await figureRow('`svr`', { housing: [undefined, 0.815] }, splitR2('svr', 10)))],
    },
  ],
} satisfies Reproduction;
