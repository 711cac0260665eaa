import { figureRow, type Reproduction } from '../reproduction.ts';
import { manifoldError } from '../ssl-book/official-error.ts';

const options = { gammaA: 1e-6, gammaI: 1e4 * 1e-6 * 1500 ** 2 };

export default {
  citation: 'Sindhwani, Belkin and Niyogi, "The geometric basis of semi-supervised learning", 2006',
  experiments: [
    {
      measure: 'Error on the unlabelled rows, %',
      digits: 2,
      protocol:
        '100 labels, the twelve official splits, 5 neighbours, power 2. The book and the independent figures are the best of a grid on the test rows; ours fix gammaA = 10⁻⁶ and gammaI/(gammaA·n²) = 10⁴.',
      verdict: 'One fixed setting cannot beat the best of a grid that holds it, but comes close.',
      run: async () => [
        ...(await figureRow('`laprls`', { Digit1: [1.81, 1.84], USPS: [4.31, 4.21] }, (name) =>
          manifoldError('laprls', name, 100, options),
        )),
        ...(await figureRow('`lapsvm`', { Digit1: [2.19, 2.32], USPS: [4.36, 4.32] }, (name) =>
          manifoldError('lapsvm', name, 100, options),
        )),
        ...(await figureRow('`laprls`, gammaI = 0', { Digit1: [undefined, 6.26], USPS: [undefined, 7.99] }, (name) =>
          manifoldError('laprls', name, 100, { ...options, gammaI: 0 }),
        )),
      ],
    },
  ],
} satisfies Reproduction;
