import { SdpTransduction } from 'twinfold';
import { drawnError, standardSample } from '../drawn-labels.ts';
import { figureRows, independently, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

const WIDTHS = ['gamma 1/d', 'gamma 4/d'];

export default {
  citation: 'De Bie and Cristianini, "Semi-supervised learning using semi-definite programming", 2006',
  experiments: [
    {
      measure: 'Two rings',
      digits: 3,
      protocol:
        'The chapter’s point sets are not public. Two rings of 40 evenly spaced points, of radius 1 and 2, with one label each; gamma = 9 and c = 100.',
      verdict: 'As in the chapter, the gap between the two objectives vanishes, which proves the labelling optimal.',
      async run() {
        const X = [1, 2].flatMap((radius) =>
          Array.from({ length: 40 }, (_, i) => [Math.cos, Math.sin].map((wave) => radius * wave((Math.PI * i) / 20))),
        );
        const y = X.map((_, i) => (i % 60 === 0 ? i / 60 : null));
        const { details, labels } = await new SdpTransduction({ gamma: 9, c: 100, tolerance: 1e-6 }).fit(X, y);
        const wrong = labels.filter((label, i) => label !== Number(i >= 40)).length;
        const row = 'full relaxation';
        return [
          { row, column: 'relaxed objective', independent: 31.794, ours: details.relaxedObjective },
          { row, column: 'objective', independent: 31.794, ours: details.objective },
          { row, column: 'rows wrong', independent: 0, ours: wrong },
        ];
      },
    },
    {
      measure: 'Error on the unlabelled rows of wdbc, %',
      protocol: '60 standardised rows, 3 labels per class, rbf and c = 10; 10 draws here and 5 in the independent run.',
      verdict:
        'Results are mixed, as are the chapter’s. Single draws range from a few per cent to chance, so means of so few differ widely.',
      async run() {
        const data = await loadTable('wdbc', 'none');
        return figureRows<number | undefined>(
          [
            ['full relaxation', undefined, independently(WIDTHS, [17, 22.2])],
            ['4 components', 4, independently(WIDTHS, [21.1, 10])],
          ],
          (components, width) => {
            const gamma = (width === WIDTHS[0] ? 1 : 4) / data.X.columns;
            return drawnError(
              'sdp-transduction',
              { components, gamma },
              (draw) => standardSample(data, 60, draw),
              3,
              10,
            );
          },
        );
      },
    },
  ],
} satisfies Reproduction;
