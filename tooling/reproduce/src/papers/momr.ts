import { mean, pick, Random } from '@twinfold/core';
import { accuracy, create } from 'twinfold';
import { figureRow, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

const streamed = (options: object) => async (name: string) => {
  const { X, y } = await loadTable(name);
  const rows = y.map((_, i) => i).filter((i) => name !== 'pendigits' || y[i] === '6' || y[i] === '8');
  const estimator = create('momr', { bufferSize: 50, classes: [...new Set(pick(y, rows))], ...options });
  const scores: number[] = [];
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(seed);
    const [stream, test] = [random.shuffle(rows).slice(0, 600), rows.slice(600)];
    const shown = random.sample(600, 12);
    const model = await estimator.fit(
      X.selectRows(stream),
      stream.map((i, k) => (shown.includes(k) ? y[i] : null)),
    );
    scores.push(100 * accuracy(pick(y, test), model.predict?.(X.selectRows(test)) ?? []));
  }
  return mean(scores);
};

export default {
  citation: 'Ding, Xi, Liu, Qiao and Zhang, "A novel manifold regularized online semi-supervised learning model", 2017',
  experiments: [
    {
      measure: 'Accuracy, %',
      protocol:
        'The paper’s data are not available here. A stream of 600 standardised rows with 12 labels, a buffer of 50, the other rows to test; pendigits is 6 against 8. Twenty runs (the independent figures are from three).',
      verdict:
        'That the two solvers agree reproduces. The unlabelled rows bring no gain, and evicting the oldest row forgets the rare labels. With 12 labels, single runs differ by many points.',
      run: async () => [
        ...(await figureRow('fast', { pendigits: [undefined, 91.2], banknote: [undefined, 80.0] }, streamed({}))),
        ...(await figureRow(
          'exact',
          { pendigits: [undefined, 91.2], banknote: [undefined, 80.0] },
          streamed({ solver: 'exact' }),
        )),
        ...(await figureRow(
          'gammaI = 0',
          { pendigits: [undefined, 91.2], banknote: [undefined, 80.1] },
          streamed({ gammaI: 0 }),
        )),
        ...(await figureRow(
          'evicting the oldest',
          { pendigits: [undefined, 51.8], banknote: [undefined, 47.5] },
          streamed({ eviction: 'oldest' }),
        )),
      ],
    },
  ],
} satisfies Reproduction;
