import { mean, Random } from '@twinfold/core';
import { create, rmse } from 'twinfold';
import { splitR2 } from '../random-splits.ts';
import { figureRow, type Reproduction } from '../reproduction.ts';

function draw(set: string, random: Random): { X: number[][]; y: number[] } {
  const sinc = set === 'A' || set === 'B';
  const xs = Array.from({ length: sinc ? 300 : 200 }, (_, i) =>
    sinc ? random.uniform(-4 * Math.PI, 4 * Math.PI) : set === 'C' ? (i + 1) / 200 : random.uniform(),
  );
  const y = xs.map((x) => {
    const noise = set === 'B' || set === 'C' ? random.uniform(-1, 1) : random.normal() / 2;
    return sinc
      ? Math.sin(x) / x + 0.2 * noise
      : 0.2 * Math.sin(2 * Math.PI * x) + 0.2 * x * x + 0.3 + (0.1 * x * x + 0.05) * noise;
  });
  return { X: xs.map((x) => [x]), y };
}

const synthetic = (id: string) => async (set: string) => {
  const options = { gamma: 'AB'.includes(set) ? 0.125 : 8, nu: 'AD'.includes(set) ? 0.25 : 0.06 };
  const random = new Random();
  const errors: number[] = [];
  for (let round = 0; round < 3; round++) {
    const [train, test] = [draw(set, random), draw(set, random)];
    const model = await create(id, options).fit(train.X, train.y);
    errors.push(rmse(test.y, model.predict?.(test.X) as number[]));
  }
  return mean(errors);
};

export default {
  citation:
    'Qu, Guo, De Leone, Huang and Li, "An efficient sparse twin parametric insensitive support vector regression model", 2025',
  experiments: [
    {
      measure: 'RMSE on noisy targets',
      digits: 3,
      protocol:
        'The paper’s synthetic sets: sinc (A, B) and heteroscedastic (C, D). Paper: tuned, ten draws. Ours: c = n, gamma and nu set by hand, three draws.',
      verdict: 'The error levels reproduce; the clear lead of `stpisvr` does not.',
      run: async () => [
        ...(await figureRow(
          '`tpisvr`',
          { A: [0.111, 0.1], B: [0.126, 0.116], C: [0.051, 0.052], D: [0.045, 0.044] },
          synthetic('tpisvr'),
        )),
        ...(await figureRow(
          '`stpisvr`',
          { A: [0.103, 0.101], B: [0.117, 0.116], C: [0.051, 0.051], D: [0.045, 0.044] },
          synthetic('stpisvr'),
        )),
      ],
    },
    {
      measure: 'R²',
      digits: 3,
      protocol: 'Paper: tuned, ten folds. Ours: the defaults, all standardised, three 70/30 splits.',
      verdict:
        'Three splits leave R² uncertain by a few hundredths. Untuned, cpu is not reproduced, and its few very large targets make R² swing with the split. The paper’s auto-mpg is so low that it can hardly have predicted mpg.',
      run: async () => [
        ...(await figureRow(
          '`tpisvr`',
          { housing: [0.852, 0.791], 'auto-mpg': [0.477, 0.871], cpu: [0.955, 0.6] },
          splitR2('tpisvr', 3),
        )),
        ...(await figureRow(
          '`stpisvr`',
          { housing: [0.855, 0.812], 'auto-mpg': [0.49, 0.888], cpu: [0.955, 0.61] },
          splitR2('stpisvr', 3),
        )),
      ],
    },
  ],
} satisfies Reproduction;
