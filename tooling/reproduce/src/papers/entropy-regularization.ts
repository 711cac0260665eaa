import { Random } from '@twinfold/core';
import { create } from 'twinfold';
import { drawnError, meanOfDraws } from '../drawn-labels.ts';
import { figureRows, independently, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

async function gaussianError(options: object, unlabelled: number, seed: number): Promise<number> {
  const random = new Random(seed);
  const draw = (rows: number): number[][] =>
    Array.from({ length: rows }, (_, i) => Array.from({ length: 50 }, () => random.normal() + (i % 2 ? 0.23 : -0.23)));
  const [test, X] = [draw(4000), draw(50 + unlabelled)];
  const model = await create('entropy-regularization', options).fit(
    X,
    X.map((_, i) => (i < 50 ? i % 2 : null)),
  );
  return (100 * (model.predict?.(test) ?? []).filter((label, i) => label !== i % 2).length) / test.length;
}

const TABLES = ['wdbc', 'wine', 'ionosphere'];

export default {
  citation: 'Grandvalet and Bengio, "Entropy regularization", 2006',
  experiments: [
    {
      measure: 'Error on new rows, %, by unlabelled rows',
      protocol:
        'Table 9.1(a): two Gaussians in 50 dimensions (Bayes error 5.2%) and 50 labels. The chapter cross-validates c and the weight; ours are fixed, over 10 draws.',
      verdict: 'The gain from unlabelled rows reproduces.',
      run: () =>
        figureRows(
          [
            ['weight 0, c = 0.1', { unlabeledWeight: 0, c: 0.1 }, independently(['50', '500'], [10, 10])],
            ['weight 0.1, c = 0.1', { unlabeledWeight: 0.1, c: 0.1 }, { 50: [10.8, 9.5], 500: [8.8, 7.1] }],
            ['weight 0.3, c = 0.1', { unlabeledWeight: 0.3, c: 0.1 }, independently(['50', '500'], [9, 6.2])],
          ],
          (options, unlabelled) => meanOfDraws(10, (seed) => gaussianError(options, Number(unlabelled), seed)),
        ),
    },
    {
      measure: 'Error on the unlabelled rows, %',
      protocol:
        'Standardised tables, linear, c = 1 and 5 labels per class; 10 draws here and 5 in the independent run.',
      verdict:
        'It helps where the classes are apart, and not on ionosphere. With so few labels, draws differ by several points.',
      run: () =>
        figureRows(
          [
            ['weight 0', 0, independently(TABLES, [11, 5.6, 23.9])],
            ['weight 0.1', 0.1, independently(TABLES, [6.7, 3.7, 30.6])],
          ],
          async (unlabeledWeight, name) => {
            const data = await loadTable(name);
            return drawnError('entropy-regularization', { unlabeledWeight }, () => data, 5, 10);
          },
        ),
    },
  ],
} satisfies Reproduction;
