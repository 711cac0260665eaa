import { mean, pick, Random } from '@twinfold/core';
import { accuracy, create } from 'twinfold';
import { randomSplits } from '../protocols.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

async function accuracyAt(gammaI: string): Promise<number> {
  const { X, y } = await loadTable('australian');
  const scores: number[] = [];
  for (const [seed, { train, test }] of randomSplits(y, 50, 0.1).entries()) {
    const random = new Random(seed);
    const estimator = create('gkm', { gamma: 2 ** -5, gammaI: Number(gammaI), maxIterations: train.length, seed });
    const model = await estimator.fit(
      X.selectRows(train),
      pick(y, train).map((label) => (random.uniform() < 0.2 ? label : null)),
    );
    scores.push(100 * accuracy(pick(y, test), model.predict?.(X.selectRows(test)) ?? []));
  }
  return mean(scores);
}

export default {
  citation:
    'Le, Nguyen, Nguyen, Nguyen and Phung, "Scalable semi-supervised learning with graph-based kernel machine", 2016',
  experiments: [
    {
      measure: 'Accuracy, %',
      protocol:
        'australian, 90/10 splits, 80% of the labels hidden, n steps. Paper: tuned, five runs. Ours: gamma 2⁻⁵, c = 32, fifty splits (the independent figures are from ten, with a deviation of 4 to 9 points).',
      verdict:
        'The paper’s figure is not reached; it is above its own fully labelled SVM, and looks like one lucky split. The graph term does not help.',
      run: async () => [
        ...(await figureRow(
          '`gkm`, by gammaI',
          { '32': [91.3, 76.8], '8': [undefined, 85.1], '0': [undefined, 86.1] },
          accuracyAt,
        )),
      ],
    },
  ],
} satisfies Reproduction;
