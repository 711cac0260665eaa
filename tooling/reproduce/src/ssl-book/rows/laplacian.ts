// Laplacian RLS and the Laplacian SVM are plain RLS and a plain SVM on a deformed kernel that reads no label. So one
// `deformedKernel` per setting serves every split, fold and gammaA, where each fit would otherwise cost O(n³).

import { argMax, Monitor, mean, sum } from '@twinfold/core';
import { laplacian, neighborGraph } from '@twinfold/graphs';
import { applyPower } from '@twinfold/graphs/internal';
import { asMatrix, type CsrMatrix, type DenseMatrix, dot, ridgedCholesky, solveCholesky } from '@twinfold/linalg';
import { solveSmo } from '@twinfold/solvers';
import { LaplacianRls } from 'twinfold';
import { showOnly } from '../../drawn-labels.ts';
import {
  countMistakes,
  crossValidated,
  hasFewLabels,
  matchShares,
  type Row,
  type Shown,
  transduce,
  visibleRows,
} from '../row.ts';
import { type BookSet, totalVariance, trueShares } from '../sets.ts';

type Id = 'laprls' | 'lapsvm';

interface Setting {
  /** The book's r, gammaI/(gammaA·n²). */
  ratio: number;
  gammaA: number;
  /** The kernel's gamma, times the mean squared distance. */
  gamma: number;
}

const GRID: Setting[] = [1, 1 / 32].flatMap((gamma) =>
  [1e4, 1e6, 1e2, 0].flatMap((ratio) => [1e-6, 1e-8, 1e-4, 1e-2].map((gammaA) => ({ gamma, ratio, gammaA }))),
);

const graphOf = ({ name }: BookSet): { neighbors: number; laplacianPower: number } =>
  name === 'Text' ? { neighbors: 50, laplacianPower: 5 } : { neighbors: 5, laplacianPower: name === 'SecStr' ? 4 : 2 };

const weightsOf = ({ X }: BookSet, { ratio, gammaA }: Omit<Setting, 'gamma'>): object => ({
  gammaA,
  gammaI: ratio * gammaA * X.rows ** 2,
});

function deformedKernel(set: BookSet, { ratio, gamma }: Setting): Promise<DenseMatrix> {
  return set.once(`deformed ${ratio} ${gamma}`, async () => {
    const options = {
      ...graphOf(set),
      ...weightsOf(set, { ratio, gammaA: 1 }),
      gamma: (0.5 * gamma) / totalVariance(set),
    };
    const model = await new LaplacianRls(options).fit(set.X, showOnly(set.y, set.splits[10][0]), { cache: set.cache });
    return asMatrix(model.deformedKernel(set.X)).toDense();
  });
}

async function labelWith(id: Id, set: BookSet, shown: Shown, setting: Setting): Promise<number[]> {
  const rows = visibleRows(shown);
  const columns = (await deformedKernel(set, setting)).selectRows(rows);
  const gram = columns.selectColumns(rows);
  const ridge = setting.gammaA * rows.length;
  const factor = id === 'laprls' ? ridgedCholesky(gram, ridge).factor : undefined;
  const values: Float64Array[] = [];
  for (let code = set.classCount === 2 ? 1 : 0; code < set.classCount; code++) {
    const signs = Float64Array.from(rows, (row) => (shown[row] === code ? 1 : -1));
    if (factor) values.push(columns.combineRows(solveCholesky(factor, signs)));
    else {
      const { x, offsets } = await solveSmo({ matrix: gram, linear: -1, upper: 0.5 / ridge, signs });
      values.push(columns.combineRows(x.map((alpha, i) => alpha * signs[i])).map((value) => value + offsets[0]));
    }
  }
  if (values.length === 1) return Array.from(values[0], (value) => Number(value > 0));
  const scores = shown.map((_, row) => values.map((column) => column[row]));
  return matchShares(scores, shown, trueShares(set));
}

/** yᵀLᵖy over the product of the two class sizes. */
async function normalisedCut(set: BookSet, labels: number[]): Promise<number> {
  const { neighbors, laplacianPower } = graphOf(set);
  const L: CsrMatrix = await set.once('laplacian', async () => {
    const context = { monitor: new Monitor(), cache: set.cache };
    return laplacian((await neighborGraph(set.X, { neighbors, edgeWeight: 'heat' }, context)).weights, true);
  });
  const signs = Float64Array.from(labels, (label) => 2 * label - 1);
  return dot(signs, applyPower(L, laplacianPower, signs)) / (sum(labels) * (labels.length - sum(labels)));
}

async function leastOf(grid: Setting[], loss: (setting: Setting) => Promise<number>): Promise<Setting> {
  const merits: number[] = [];
  for (const setting of grid) merits.push(-(await loss(setting)));
  return grid[argMax(merits)];
}

function linearForm(id: Id, set: BookSet, shown: Shown, setting: Setting): Promise<readonly unknown[]> {
  const solving = { kernel: 'linear', solver: 'cg', intercept: false, neighborSearch: 'exact', tolerance: 1e-3 };
  const loss = id === 'lapsvm' && { loss: 'squared-hinge' };
  return transduce(id, { ...graphOf(set), ...weightsOf(set, setting), ...solving, ...loss }, set, shown);
}

async function tunedOnTestRows(id: Id, set: BookSet, shown: Shown): Promise<readonly unknown[]> {
  const count = visibleRows(shown).length;
  const large = set.name === 'SecStr';
  const label = large ? linearForm : labelWith;
  const grid = large ? [0.5, 2, 8].map((ridge) => ({ gamma: 1, ratio: 0.01, gammaA: ridge / count })) : GRID;
  const best = set.once(`best ${id} ${count}`, () =>
    leastOf(grid, async (setting) => {
      const errors: number[] = [];
      for (const split of set.splits[count].slice(0, large ? 1 : undefined)) {
        const visible = showOnly(set.y, split);
        errors.push(countMistakes(set, visible, await label(id, set, visible, setting)));
      }
      return mean(errors);
    }),
  );
  return label(id, set, shown, await best);
}

async function tunedOnVisibleRows(id: Id, set: BookSet, shown: Shown): Promise<number[]> {
  const chosen = hasFewLabels(shown)
    ? await leastOf(GRID, async (setting) => normalisedCut(set, await labelWith(id, set, shown, setting)))
    : await crossValidated(GRID, shown, (setting, rest) => labelWith(id, set, rest, setting));
  return labelWith(id, set, shown, chosen);
}

const SETTINGS =
  'The book’s graph, and an rbf kernel. Its gamma of 1 or 1/32 over the mean squared distance, gammaA of 10⁻⁸ to 10⁻² and the book’s r of 0, 10², 10⁴ or 10⁶ are chosen as in the book: by five-fold cross-validation at 100 labels, and by the normalised cut at 10. Each fit is the supervised problem on the model’s `deformedKernel`.';
const TEST_SETTINGS =
  'The best of that grid on the test rows. On COIL each class’s threshold is set from its true share, as in the book. SecStr: linear, 5 neighbours, power 4, r = 0.01, the best of three gammaA on the first split, and no intercept: one would cost three points at 100 labels.';

export const laplacians: Row[] = [
  {
    id: 'laprls',
    name: 'LapRLS: `laprls`',
    visibleOnly: 'yes',
    settings: SETTINGS,
    book: {
      10: [43.95, 45.68, 5.44, 18.99, null, 48.97, 33.68],
      100: [24.36, 26.46, 2.92, 4.68, null, 31.36, 23.57],
    },
    shortfall:
      'The loss is in choosing from 100 labels: the best setting of the same grid gives 29.06, and the book itself loses 3.5 points between its two rows. Our grid has two widths to the book’s seven, and adding the second brought this cell down from 36.14.',
    label: (set, shown) => tunedOnVisibleRows('laprls', set, shown),
  },
  {
    id: 'laprls-best',
    name: 'LapRLS, no model selection: `laprls`',
    visibleOnly: 'no: tuned on the test rows',
    settings: TEST_SETTINGS,
    book: {
      10: [41.74, 41.46, 6.54, 14.67, 54.54, 46.35, 33.35],
      100: [23.45, 24.77, 1.81, 4.31, 11.92, 27.89, 23.32],
    },
    secStr: [42.59, 34.17, 28.55],
    label: (set, shown) => tunedOnTestRows('laprls', set, shown),
  },
  {
    id: 'lapsvm',
    name: 'LapSVM: `lapsvm`',
    visibleOnly: 'yes',
    settings: 'As LapRLS.',
    book: {
      10: [46.21, 45.15, 8.97, 19.05, null, 49.25, 37.28],
      100: [23.82, 26.36, 3.13, 4.7, null, 32.39, 23.86],
    },
    label: (set, shown) => tunedOnVisibleRows('lapsvm', set, shown),
  },
  {
    id: 'lapsvm-best',
    name: 'LapSVM, no model selection: `lapsvm`',
    visibleOnly: 'no: tuned on the test rows',
    settings: 'As LapRLS without model selection; on SecStr with the squared hinge.',
    book: {
      10: [45.53, 43.55, 6.58, 14.99, 56.87, 46.43, 34.04],
      100: [23.43, 24.66, 2.19, 4.36, 13.21, 28.58, 23.08],
    },
    secStr: [43.42, 33.96, 28.53],
    label: (set, shown) => tunedOnTestRows('lapsvm', set, shown),
  },
];
