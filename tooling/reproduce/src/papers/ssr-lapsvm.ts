import { mean } from '@twinfold/core';
import { create } from 'twinfold';
import { randomSplits } from '../protocols.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

async function screenedShare(name: string): Promise<number> {
  const { X, y } = await loadTable(name);
  const [{ train }] = randomSplits(y, 1, 0.2);
  const shown = Array.from(train, (i, k) => (k % 2 === 0 ? y[i] : null));
  const labelled = Math.ceil(shown.length / 2);
  const grid = Array.from({ length: 40 }, (_, k) => 2 ** (-5 + (15 * k) / 39) / labelled);
  const path = grid.flatMap((gammaA, k) =>
    (k % 2 ? grid.toReversed() : grid).map((weight) => [gammaA, weight * shown.length ** 2]),
  );
  const { details } = await create('ssr-lapsvm', { path, neighbors: 10, intercept: false }).fit(
    X.selectRows(train),
    shown,
  );
  return (100 * mean((details.screened as number[][]).map(([zeros, ones]) => zeros + ones))) / labelled;
}

export default {
  citation: 'Yang and Xu, "A safe screening rule for Laplacian support vector machine", 2017',
  experiments: [
    {
      measure: 'Dual variables screened, %',
      protocol:
        'The paper’s 40 × 40 grid, walked as a snake. 80% of the rows, standardised, half of them labelled; RBF, 10 neighbours, no intercept.',
      verdict:
        'The corrected rule screens more than the paper reports, but in over half of the steps every variable is at its bound and screening is trivial. The paper’s speed-ups come from a faster inverse more than from screening.',
      run: async () => [
        ...(await figureRow(
          '`ssr-lapsvm`',
          { sonar: [70.7, 84], ionosphere: [65.1, 81], wdbc: [58.6, 80], haberman: [54.5, 81] },
          screenedShare,
        )),
      ],
    },
  ],
} satisfies Reproduction;
