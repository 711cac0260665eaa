import { mean, pick, Random } from '@twinfold/core';
import { accuracy, create } from 'twinfold';
import { figureRow, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

async function errorWith(universum: string): Promise<number> {
  const { X, y } = await loadTable('digits', 'none');
  const errors: number[] = [];
  for (let seed = 0; seed < 20; seed++) {
    const order = new Random(seed).shuffle(y.map((_, i) => i));
    const pair = ['5', '8'].map((digit) => order.filter((i) => y[i] === digit));
    const others = order.filter((i) => y[i] !== '5' && y[i] !== '8').slice(0, universum === 'given' ? 50 : 0);
    const [train, test] = [pair.flatMap((rows) => rows.slice(0, 10)), pair.flatMap((rows) => rows.slice(10))];
    const estimator = create(
      'universum-svm',
      universum === 'none' ? { c2: 0 } : { universum, universumSize: 50, seed },
    );
    const model = await estimator.fit(X.selectRows([...train, ...others]), [
      ...pick(y, train),
      ...others.map(() => null),
    ]);
    errors.push(100 - 100 * accuracy(pick(y, test), model.predict?.(X.selectRows(test)) ?? []));
  }
  return mean(errors);
}

export default {
  citation: 'Vapnik, "Transductive inference and semi-supervised learning", 2006',
  experiments: [
    {
      measure: 'Error, %',
      digits: 2,
      protocol:
        'Paper: NIST digits 5 against 8, 250 training rows, 5000 Universum rows, tuned. Ours: the 8 × 8 digits, 10 labels per class, 50 Universum rows, the defaults, 20 draws.',
      verdict:
        'The paper’s data are not available here, and its gain does not show in this small untuned test. Keep c2 = 0 in the grid.',
      run: async () => [
        ...(await figureRow(
          '`universum-svm`',
          { none: [2.83, 2.47], given: [2.43, 2.4], mix: [1.51, 2.98], mean: [1.33, 2.6] },
          errorWith,
        )),
      ],
    },
  ],
} satisfies Reproduction;
