import { indicesWhere, mean, pick, Random } from '@twinfold/core';
import type { DenseMatrix } from '@twinfold/linalg';
import { accuracy, create } from 'twinfold';
import { figureRow, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

const DRAWS = 30;
const LETTER_PAIRS = ['OH', 'QK', 'GX', 'CR'];

/** The rows of each task, their labels, and how many of a task's rows train. */
async function loadTasks(
  name: string,
): Promise<{ X: DenseMatrix; y: number[]; groups: Int32Array[]; training: number }> {
  const { X, y } = await loadTable(name);
  if (name === 'letter') {
    const groups = LETTER_PAIRS.map((pair) => indicesWhere(y, (letter) => pair.includes(letter)));
    return { X, y: y.map((letter) => Number(LETTER_PAIRS.some((pair) => pair[0] === letter))), groups, training: 10 };
  }
  // The first three columns are the sexes, one-hot.
  const groups = [0, 1, 2].map((j) => indicesWhere(X.column(j), (value) => value > 0));
  return {
    X: X.selectColumns([3, 4, 5, 6, 7, 8, 9]),
    y: y.map((rings) => Number(Number(rings) >= 10)),
    groups,
    training: 64,
  };
}

const meanAccuracy =
  (id: string, options: object, separately = false) =>
  async (name: string) => {
    const { X, y, groups, training } = await loadTasks(name);
    const scores: number[] = [];
    for (let seed = 0; seed < DRAWS; seed++) {
      const random = new Random(seed);
      const drawn = groups.map((rows) => Array.from(random.shuffle(rows.slice())));
      for (const together of separately ? drawn.map((rows) => [rows]) : [drawn]) {
        const [train, test] = [
          [0, training],
          [training, training + 300],
        ].map(([from, to]) => ({
          rows: together.flatMap((rows) => rows.slice(from, to)),
          tasks: together.flatMap((_, task) => Array(to - from).fill(task)),
        }));
        if (new Set(pick(y, train.rows)).size < 2) continue;
        const model = await create(id, options).fit(X.selectRows(train.rows), pick(y, train.rows), {
          tasks: train.tasks,
        });
        scores.push(
          accuracy(pick(y, test.rows), model.predict?.(X.selectRows(test.rows), { tasks: test.tasks }) ?? []),
        );
      }
    }
    return 100 * mean(scores);
  };

export default {
  citation: 'Liu and Xu, "Multi-task nonparallel support vector machine for classification", 2022',
  experiments: [
    {
      measure: 'Accuracy, %',
      protocol:
        'The paper does not say which rows and labels it used. Ours: the defaults, standardised, 300 test rows a task, thirty draws (five for the independent figures). Abalone: a task per sex, ten rings or more, 64 training rows each. Letter: O/H, Q/K, G/X and C/R, ten training rows each.',
      verdict:
        'Sharing beats separate models by a small margin, as in the paper; but plain pooling, which the paper does not try, does about as well or better. One draw differs from the next by about 3.7 points on letter and 1.8 on abalone (s.d.), so gaps of two or three points to a mean of five draws are within chance.',
      run: async () => [
        ...(await figureRow(
          '`npsvm` per task',
          { abalone: [81.33, 76.7], letter: [undefined, 76.0] },
          meanAccuracy('npsvm', {}, true),
        )),
        ...(await figureRow(
          '`npsvm` pooled',
          { abalone: [undefined, 77.6], letter: [undefined, 80.8] },
          meanAccuracy('npsvm', {}),
        )),
        ...(await figureRow(
          '`dmtsvm`',
          { abalone: [80.0, 78.5], letter: [undefined, 76.9] },
          meanAccuracy('dmtsvm', {}),
        )),
        ...(await figureRow(
          '`mtnpsvm`',
          { abalone: [81.67, 77.6], letter: [undefined, 76.8] },
          meanAccuracy('mtnpsvm', {}),
        )),
        ...(await figureRow(
          '`mtnpsvm`, sharedPenalty 0.1',
          { abalone: [undefined, 77.0], letter: [undefined, 79.2] },
          meanAccuracy('mtnpsvm', { sharedPenalty: 0.1 }),
        )),
      ],
    },
  ],
} satisfies Reproduction;
