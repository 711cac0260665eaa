import { randAtDefaults } from '../clustering.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';

export default {
  citation: 'Jiang, Chen, Wang, Zhang and Shao, "Multiple parametric-margin support vector clustering", 2021',
  experiments: [
    {
      measure: 'Rand index, %',
      protocol:
        'Paper: noise on 5% of the rows, and the best of 845 settings by the reported score. Ours: linear, standardised, the defaults, on all rows.',
      verdict:
        'Untuned and without the noise, it is ahead of the paper except on iris, which does not reproduce. On the smaller tables the figure moves by a few points with the optimum that the k-means start finds.',
      run: () =>
        figureRow(
          '`mpmsvc`',
          { iris: [92.9, 80.5], zoo: [86.7, 90.4], glass: [61.2, 67.5], ecoli: [64.0, 81.1] },
          randAtDefaults('mpmsvc'),
        ),
    },
  ],
} satisfies Reproduction;
