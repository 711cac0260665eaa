import { FitCache, range } from '@twinfold/core';
import { drawAtRandom, errorOnRest, meanOfDraws, standardSample, twoMoons, withClasses } from '../drawn-labels.ts';
import { figureRows, independently, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

const TASKS = ['moons', 'abalone, 9 against 5 rings'];

export default {
  citation: 'Sajama and Orlitsky, "Modifying distances", 2006',
  experiments: [
    {
      measure: 'Error on the unlabelled rows, %',
      protocol:
        'The chapter has plots only. 400 rows of two moons with 4 labels, and abalone’s seven numeric columns, standardised, with 10; 20 draws.',
      verdict:
        'A large gain on thin clouds, and little or none on abalone. Four labels can fall anywhere on the moons, so other draws move those figures by several points.',
      async run() {
        const { X, y } = withClasses(await loadTable('abalone', 'none'), ['9', '5']);
        const abalone = standardSample({ X: X.selectColumns(range(X.columns).slice(-7)), y }, y.length, 0);
        return figureRows<object>(
          [
            ['nearest labelled row', { variant: 'kde', strength: 0 }, independently(TASKS, [28.7, 6.5])],
            ['`kde`, strength 3', { variant: 'kde' }, independently(TASKS, [3.8, 6])],
            ['`kde`, strength 8', { variant: 'kde', strength: 8 }, independently(TASKS, [0.5, 6])],
            ['`path`, rho 4', {}, independently(TASKS, [4.2, 7.7])],
          ],
          (options, task) => {
            const cache = task === 'moons' ? undefined : new FitCache();
            return meanOfDraws(20, (draw) => {
              const data = task === 'moons' ? twoMoons(400, 0.1, draw) : abalone;
              const labelled = drawAtRandom(data, task === 'moons' ? 4 : 10, draw);
              return errorOnRest('density-distance', options, data, labelled, { cache });
            });
          },
        );
      },
    },
  ],
} satisfies Reproduction;
