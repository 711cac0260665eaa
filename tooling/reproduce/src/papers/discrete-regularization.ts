import { errorOnRest, fixedPerClass, meanOfDraws, withClasses } from '../drawn-labels.ts';
import { figureRows, independently, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

const SETTINGS = [
  [1, 0.1, 35.6],
  [1, 1, 78.7],
  [1.5, 0.01, 45.3],
  [1.5, 0.1, 94.6],
  [2, 0.01, 95.4],
  [2, 0.1, 95],
  [3, 0.01, 93.7],
];

export default {
  citation: 'Zhou and Schölkopf, "Discrete regularization", 2006',
  experiments: [
    {
      measure: 'Accuracy on the unlabelled rows, %',
      protocol:
        'The chapter has no experiment; the book’s own run is in [the benchmark](ssl-benchmark.md). Three classes of raw digits with 3 labels each, on the same five trials as the independent run.',
      verdict: 'No p beats 2, and a small p with a small c collapses.',
      async run() {
        const data = withClasses(await loadTable('digits', 'none'), ['7', '8', '9']);
        return figureRows(
          SETTINGS.map(([p, c, figure]) => [
            `p = ${p}, c = ${c}`,
            { p, c },
            independently(['digits 7, 8, 9'], [figure]),
          ]),
          (options) =>
            meanOfDraws(
              5,
              async (trial) =>
                100 - (await errorOnRest('discrete-regularization', options, data, fixedPerClass(data, 3, trial))),
            ),
        );
      },
    },
  ],
} satisfies Reproduction;
