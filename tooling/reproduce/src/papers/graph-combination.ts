import { FitCache, indicesWhere, Random, range } from '@twinfold/core';
import { DenseMatrix } from '@twinfold/linalg';
import { errorOnRest, fixedPerClass, meanOfDraws, selectRows } from '../drawn-labels.ts';
import { figureRows, independently, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

const COLUMNS = ['four views', 'and one of noise'];
const viewOf = (test: (column: number) => boolean): number[] => [...indicesWhere(range(72), test)];
const VIEWS = [
  viewOf((j) => j < 32),
  viewOf((j) => j >= 32 && j < 64),
  viewOf((j) => j < 64 && j % 8 < 4),
  viewOf((j) => j < 64 && j % 8 >= 4),
  viewOf((j) => j >= 64),
];

export default {
  citation: 'Shin and Tsuda, "Prediction of protein function from networks", 2006',
  experiments: [
    {
      measure: 'Accuracy on the unlabelled rows, %',
      protocol:
        'The chapter’s networks are not in the data. 900 digits with 10 labels a class, over five trials; the m views are the four halves of the image, and then eight columns of noise.',
      verdict:
        'As in the chapter, learned weights are no better than equal ones. They also favour a graph of noise, which the chapter does not say.',
      async run() {
        const { X, y } = selectRows(await loadTable('digits', 'none'), range(900));
        const random = new Random(0);
        const data = { X: DenseMatrix.fromFunction(X.rows, 72, (i, j) => (j < 64 ? X.get(i, j) : random.normal())), y };
        const cache = new FitCache();
        return figureRows(
          [
            ['c0 = c/m', 1, independently(COLUMNS, [95.6, 95.8])],
            ['c0 = 2c/m', 2, independently(COLUMNS, [95, 87.6])],
            ['c0 = c', Infinity, independently(COLUMNS, [95, 30.6])],
          ],
          (multiple, column) => {
            const views = VIEWS.slice(0, 4 + COLUMNS.indexOf(column));
            const options = { c: 10, c0: Math.min(10, (10 * multiple) / views.length) };
            return meanOfDraws(
              5,
              async (trial) =>
                100 -
                (await errorOnRest('graph-combination', options, data, fixedPerClass(data, 10, trial), {
                  views,
                  cache,
                })),
            );
          },
        );
      },
    },
  ],
} satisfies Reproduction;
