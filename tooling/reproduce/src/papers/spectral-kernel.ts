import { FitCache } from '@twinfold/core';
import { errorOnRest, fixedPerClass, meanOfDraws, withClasses } from '../drawn-labels.ts';
import { figureRows, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

const [PAIR, ALL] = ['1 against 2, 10 labels', 'ten classes, 100 labels'];

export default {
  citation: 'Zhu, Kandola, Lafferty and Ghahramani, "Graph kernels by spectral transforms", 2006',
  experiments: [
    {
      measure: 'Accuracy on the unlabelled rows, %',
      protocol:
        'The chapter’s digits are not in the data, so these are the same tasks on UCI’s, with the defaults and the same ten trials as the independent run.',
      verdict: 'The chapter’s wide lead of the learned spectra over the fixed ones does not show on these digits.',
      async run() {
        const digits = await loadTable('digits', 'none');
        const pair = withClasses(digits, ['1', '2']);
        // The eigenvectors read no label, so all trials share them.
        const cache = new FitCache();
        return figureRows(
          [
            ['`improved-order`', 'improved-order', { [PAIR]: [96.2, 95.7], [ALL]: [84.8, 96.8] }],
            ['`order`', 'order', { [PAIR]: [90.6, 96], [ALL]: [83.4, 97.1] }],
            ['`max-alignment`', 'max-alignment', { [PAIR]: [85.4, 95.6], [ALL]: [80.7, 96.6] }],
            ['`gaussian-field`', 'gaussian-field', { [PAIR]: [58.2, 97.9], [ALL]: [63.7, 96.5] }],
            ['`diffusion`', 'diffusion', { [PAIR]: [59.4, 97.5], [ALL]: [72.5, 97.2] }],
          ],
          (spectrum, task) =>
            meanOfDraws(10, async (trial) => {
              const [data, perClass] = task === PAIR ? [pair, 5] : [digits, 10];
              const labelled = fixedPerClass(data, perClass, trial);
              return (
                100 - (await errorOnRest('spectral-kernel', { spectrum }, data, labelled, { cache: cache.scope(task) }))
              );
            }),
        );
      },
    },
  ],
} satisfies Reproduction;
