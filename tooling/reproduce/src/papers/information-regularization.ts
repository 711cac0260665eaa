import { drawnError, errorOnRest, meanOfDraws, twoGaussians, twoMoons } from '../drawn-labels.ts';
import { figureRows, independently, type Reproduction } from '../reproduction.ts';
import { type Dataset, loadTable } from '../tables.ts';

export default {
  citation: 'Corduneanu and Jaakkola, "Data-dependent regularization", 2006',
  experiments: [
    {
      measure: 'Error on the unlabelled rows, %',
      protocol:
        'After figure 10.4: 5 labelled and 100 unlabelled rows of two unit Gaussians, 3 apart; 100 draws, nothing tuned.',
      verdict: 'The chapter shows a clear gain over logistic regression; we find none to speak of.',
      run: () =>
        figureRows<[string, object]>(
          [
            [
              'logistic regression',
              ['entropy-regularization', { unlabeledWeight: 0 }],
              independently(['Gaussians'], [10.6]),
            ],
            [
              'variant `logistic`',
              ['information-regularization', { variant: 'logistic' }],
              independently(['Gaussians'], [10.2]),
            ],
          ],
          ([id, options]) =>
            meanOfDraws(100, (draw) => errorOnRest(id, options, twoGaussians(105, [1.5, 0], draw), [0, 1, 2, 3, 4])),
        ),
    },
    {
      measure: 'Error on the unlabelled rows, %',
      protocol:
        'Regions of 10 neighbours, on 200 rows of two moons with one label each (after figure 10.6) and on standardised wine with 3 a class; 10 draws here and 3 in the independent run.',
      verdict: 'It follows the moons, and is poor on wine. Single draws differ by tens of points.',
      async run() {
        const wine = await loadTable('wine');
        return figureRows(
          [
            ['lambda 1', 1, independently(['moons', 'wine'], [6.6, 23.3])],
            ['lambda 100', 100, independently(['moons', 'wine'], [6.2, 27.6])],
          ],
          (lambda, name) => {
            const rowsOf = (draw: number): Dataset => (name === 'wine' ? wine : twoMoons(200, 0.1, draw));
            return drawnError(
              'information-regularization',
              { lambda, tolerance: 1e-5 },
              rowsOf,
              name === 'wine' ? 3 : 1,
              10,
            );
          },
        );
      },
    },
  ],
} satisfies Reproduction;
