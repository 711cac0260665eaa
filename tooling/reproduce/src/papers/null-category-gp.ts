import { drawnError, standardSample, twoMoons } from '../drawn-labels.ts';
import { figureRows, independently, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

const TASKS = ['moons, 18 labels a class', 'moons, 3', 'wdbc, 5'];

export default {
  citation: 'Lawrence and Jordan, "Gaussian processes and the null-category noise model", 2006',
  experiments: [
    {
      measure: 'Error on the unlabelled rows, %',
      protocol:
        'After figure 8.7; the chapter’s ten-digit task is not in the data. 400 rows of two moons (noise 0.15, gamma 2), or 200 standardised rows of wdbc (gamma 1/d); 100 active rows; 20 draws here and 10 in the independent run.',
      verdict:
        'The gain on the moons does not reproduce on our draws: the labelled rows alone err on about 3% and 16%. Some draws reach 1%, but in others an early wrong guess settles a whole arm, and the filter never revisits a row. A dense implementation of the same updates takes the same rows on the two bad draws that we checked. A small variance does more harm, since nothing balances the classes.',
      async run() {
        const wdbc = await loadTable('wdbc', 'none');
        return figureRows(
          [
            ['variance 10', 10, independently(TASKS, [1, 7.5, 8.8])],
            ['variance 1', 1, independently(TASKS, [0.8, 6.2, 14.5])],
          ],
          (variance, task) => {
            const real = task.startsWith('wdbc');
            const options = { variance, activeRows: 100, gamma: real ? 1 / wdbc.X.columns : 2 };
            const rowsOf = (draw: number) => (real ? standardSample(wdbc, 200, draw) : twoMoons(400, 0.15, draw));
            return drawnError('null-category-gp', options, rowsOf, [18, 3, 5][TASKS.indexOf(task)], 20);
          },
        );
      },
    },
  ],
} satisfies Reproduction;
