import { mean, pick, Random, range } from '@twinfold/core';
import { accuracy, create } from 'twinfold';
import type { Figure, Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

const DRAWS = 10;
const VIEWS = ['view A', 'view B', 'both views'];

/** For each coupling, from view A, view B and both. */
const INDEPENDENT: Record<string, Record<string, number[]>> = {
  wdbc: { 0: [91.2, 96.1, 96.2], 0.1: [88.0, 96.1, 96.3], 1: [73.1, 93.5, 94.4] },
  ionosphere: { 0: [93.8, 91.3, 94.4], 0.1: [93.8, 89.0, 93.9], 1: [87.6, 76.5, 93.7] },
  sonar: { 0: [79.5, 75.0, 82.2], 0.1: [79.5, 74.6, 83.3], 1: [79.2, 67.8, 83.7] },
};

async function figuresOf(column: string, coupling: number): Promise<Figure[]> {
  const { X, y } = await loadTable(column);
  const varying = Array.from(range(X.columns)).filter((j) => X.column(j).some((value) => value !== 0));
  const [a, b] = [varying.slice(0, varying.length >> 1), varying.slice(varying.length >> 1)];
  const scores: number[][] = [[], [], []];
  for (let seed = 0; seed < DRAWS; seed++) {
    const order = new Random(seed).shuffle(range(X.rows));
    const [train, test] = [order.slice(0, 120), order.slice(120)];
    const model = await create('mpwtsvm', { coupling }).fit(X.selectRows(train), pick(y, train), { views: [a, b] });
    for (const [k, views] of [
      [a, []],
      [[], b],
      [a, b],
    ].entries()) {
      scores[k].push(accuracy(pick(y, test), model.predict?.(X.selectRows(test), { views }) ?? []));
    }
  }
  return VIEWS.map((view, k) => ({
    row: `coupling ${coupling}, ${view}`,
    column,
    independent: INDEPENDENT[column][coupling][k],
    ours: 100 * mean(scores[k]),
  }));
}

export default {
  citation: 'Xu and Wang, "Multi-view learning with privileged weighted twin support vector machine", 2022',
  experiments: [
    {
      measure: 'Accuracy, %',
      protocol:
        'The paper’s image data is not at hand, so none of its figures is reproduced. Ours: standardised tables, the two halves of the columns as views, 120 training rows, ten draws (three for the independent figures).',
      verdict:
        'The paper’s coupling of 1 lets one view do the work, which spoils prediction from the other alone. Which view that is varies with the draw, so those figures vary by ten points and more. That accounts for the gaps to the independent figures: on that run’s draws of sonar and ionosphere, with coupling 0 and 1, we get the same twelve figures.',
      async run() {
        const figures: Figure[] = [];
        for (const coupling of [0, 0.1, 1])
          for (const column of Object.keys(INDEPENDENT)) figures.push(...(await figuresOf(column, coupling)));
        return figures;
      },
    },
  ],
} satisfies Reproduction;
