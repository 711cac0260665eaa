import { mean, pick, Random, range } from '@twinfold/core';
import { addScaled, dot, filled, norm } from '@twinfold/linalg';
import { AdaRegression, chooseByAdj, chooseByTri, rmse } from 'twinfold';
import { meanOfDraws } from '../drawn-labels.ts';
import { figureRows, independently, type Reproduction } from '../reproduction.ts';
import { loadTable } from '../tables.ts';

const [LABELLED, UNLABELLED, TEST, NOISE] = [30, 200, 1000, 0.05];
const TARGETS: Record<string, (x: number) => number> = {
  step: (x) => Number(x >= 0.5),
  'sin(1/x)': (x) => Math.sin(1 / x),
  'sin²(2πx)': (x) => Math.sin(2 * Math.PI * x) ** 2,
};

/** The least-squares polynomial of every degree at all of x, through polynomials orthonormal on the labelled points. */
function polynomialFits(x: Float64Array, y: Float64Array): Float64Array[] {
  const known = (values: Float64Array): Float64Array => values.subarray(0, LABELLED);
  const basis: Float64Array[] = [];
  const fits: Float64Array[] = [];
  for (let degree = 0; degree <= LABELLED - 2; degree++) {
    const next = basis.at(-1)?.map((value, i) => value * x[i]) ?? filled(x.length, 1);
    for (const earlier of [...basis, ...basis]) addScaled(next, earlier, -dot(known(next), known(earlier)));
    const length = norm(known(next));
    basis.push(next.map((value) => value / length));
    fits.push(addScaled(fits.at(-1)?.slice() ?? filled(x.length, 0), basis[degree], dot(known(basis[degree]), y)));
  }
  return fits;
}

function medianRegret(choose: typeof chooseByAdj | typeof chooseByTri, target: (x: number) => number): number {
  const random = new Random(0);
  const regrets = Float64Array.from({ length: 200 }, () => {
    const x = Float64Array.from({ length: LABELLED + UNLABELLED + TEST }, () => random.uniform());
    const truth = x.map(target);
    const y = truth.slice(0, LABELLED).map((value) => value + NOISE * random.normal());
    const fits = polynomialFits(x, y);
    const errors = fits.map((fit) =>
      Math.hypot(norm(addScaled(fit.slice(-TEST), truth.slice(-TEST), -1)) / Math.sqrt(TEST), NOISE),
    );
    const candidates = fits.map((fit) => ({
      labeled: fit.subarray(0, LABELLED),
      unlabeled: fit.subarray(LABELLED, -TEST),
    }));
    return errors[choose(y, candidates).index] / Math.min(...errors);
  });
  return mean(regrets.sort().subarray(99, 101));
}

async function adaError(name: string, kernel: 'linear' | 'rbf', unlabelled: boolean): Promise<number> {
  const { X, y } = await loadTable(name);
  const [labelled, seen] = [0.1, 0.8].map((share) => Math.round(share * X.rows));
  return meanOfDraws(20, async (seed) => {
    const order = new Random(seed).shuffle(range(X.rows));
    const [training, test] = [order.slice(0, unlabelled ? seen : labelled), order.slice(seen)];
    const targets = pick(y, training).map((value, at) => (at < labelled ? Number(value) : null));
    const options = { kernel, gamma: 0.25 / X.columns, basis: labelled - 2 };
    const model = await new AdaRegression(options).fit(X.selectRows(training), targets);
    return rmse(pick(y, test).map(Number), model.predict(X.selectRows(test)));
  });
}

const TABLES = ['housing', 'bodyfat', 'auto-mpg'];

export default {
  citation:
    'Schuurmans, Southey, Wilkinson and Guo, "Metric-based approaches for semi-supervised regression and classification", 2006',
  experiments: [
    {
      measure: 'Median error of the chosen polynomial, over that of the best',
      digits: 2,
      protocol: 'The chapter’s: 30 labelled and 200 unlabelled points, noise 0.05 and degrees 0 to 28; 200 trials.',
      verdict: 'Both rules reproduce, TRI’s underfitting of the smooth target included.',
      run: () =>
        figureRows<typeof chooseByAdj | typeof chooseByTri>(
          [
            ['`chooseByTri`', chooseByTri, { step: [1.08, 1.08], 'sin(1/x)': [1.14, 1.11], 'sin²(2πx)': [3.51, 3.33] }],
            ['`chooseByAdj`', chooseByAdj, { step: [1.14, 1.14], 'sin(1/x)': [1.17, 1.16], 'sin²(2πx)': [1.27, 1.26] }],
          ],
          async (choose, target) => medianRegret(choose, TARGETS[target]),
        ),
    },
    {
      measure: 'Test RMSE',
      digits: 2,
      protocol:
        '10% of the rows labelled, 70% unlabelled and 20% for testing; 20 draws. The rbf basis has two rows fewer than there are labels, and gamma = 0.25/d.',
      verdict:
        'ADA matches least squares where that is safe, and is better where it is not; there the errors of both vary wildly between draws. The chapter’s own figures are on a scale that it does not state, and come from a search that has no useful minimum.',
      run: () =>
        figureRows<['linear' | 'rbf', boolean]>(
          [
            ['`ada-regression`, linear', ['linear', true], independently(TABLES, [6.12, 1.59, 3.89])],
            ['least squares, linear', ['linear', false], independently(TABLES, [6.21, 1.62, 3.9])],
            ['`ada-regression`, rbf', ['rbf', true], independently(TABLES, [7.83, 5.9, 7.31])],
            ['least squares, rbf', ['rbf', false], independently(TABLES, [22.5, 7.25, 13.3])],
          ],
          ([kernel, unlabelled], name) => adaError(name, kernel, unlabelled),
        ),
    },
  ],
} satisfies Reproduction;
