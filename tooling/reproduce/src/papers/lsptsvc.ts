import { randAtDefaults } from '../clustering.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';

export default {
  citation: 'Richhariya and Tanveer, "Least squares projection twin support vector clustering (LSPTSVC)", 2020',
  experiments: [
    {
      measure: 'Rand index, %',
      protocol:
        'Paper: a held-out half, with the penalties cross-validated against the true labels. Ours: linear, standardised, the defaults, on all rows.',
      verdict:
        'Untuned, it is ahead of the paper except on iris, and no better than k-means. On the smaller tables the figure moves by a few points with the optimum that the k-means start finds.',
      run: () =>
        figureRow(
          '`lsptsvc`',
          { iris: [94.7, 78.1], wine: [74.1, 94.7], seeds: [74.6, 91.1], zoo: [88.4, 89.1], ecoli: [68.3, 83.2] },
          randAtDefaults('lsptsvc'),
        ),
    },
  ],
} satisfies Reproduction;
