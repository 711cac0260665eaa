import { randAtDefaults } from '../clustering.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';

export default {
  citation:
    'Rastogi and Saigal, "Tree-based localized fuzzy twin support vector clustering with square loss function", 2017',
  experiments: [
    {
      measure: 'Rand index, %',
      protocol:
        'Paper: the binary tree, tuned against the labels of a tenth of the rows. Ours: linear, standardised, the defaults, on all rows.',
      verdict:
        'The claimed lead over k-means does not reproduce: the tree stays close to its k-means start. On the smaller tables the figure moves by a few points with the optimum that the k-means start finds.',
      run: () =>
        figureRow(
          '`tree-twsvc`',
          {
            iris: [95.3, 83.2],
            wine: [90.8, 96.2],
            seeds: [91.2, 89.0],
            zoo: [95.5, 88.8],
            glass: [73.3, 62.9],
            ecoli: [83.9, 86.6],
            dermatology: [94.3, 90.7],
          },
          randAtDefaults('tree-twsvc'),
        ),
    },
  ],
} satisfies Reproduction;
