import { figureRow, type Reproduction } from '../reproduction.ts';
import { manifoldError } from '../ssl-book/official-error.ts';

const options = { components: 8, c: 1, gammaI: 0.01 };

export default {
  citation: 'Chen, Tsang and Xu, "Laplacian embedded regression for scalable manifold regularization", 2012',
  experiments: [
    {
      measure: 'Error on the unlabelled rows, %',
      digits: 2,
      protocol:
        '10 labels, the twelve official splits, 5 neighbours, power 2. The paper tuned on the test rows; we use the settings that the independent implementation found in the same way.',
      verdict: 'g241d reproduces. Such figures owe much to the tuning: the median over the grid is near chance.',
      run: async () => [
        ...(await figureRow('`laperls`', { g241d: [41.57, 42.48] }, (name) =>
          manifoldError('laperls', name, 10, options),
        )),
        ...(await figureRow('`lapesvr`', { g241d: [41.26, 42.87] }, (name) =>
          manifoldError('lapesvr', name, 10, options),
        )),
      ],
    },
  ],
} satisfies Reproduction;
