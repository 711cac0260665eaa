import { defineBinaryClassifier, type Label, option } from '@twinfold/estimator';
import { boxQpOptions, planePairShape } from '@twinfold/estimator/internal';
import { absolutePlane, reweightedPlane } from './core/absolute-plane.ts';
import { codeOf } from './core/classes.ts';
import { leastSquaresPlane } from './core/least-squares-plane.ts';
import { regularizerOptions } from './core/options.ts';
import { fitPlanes, planeOptions } from './core/planes.ts';

/** A plane that stays this near 0 on every training row would claim them all. */
const COLLAPSED_BELOW = 0.05;

/** The L1-norm least-squares twin bounded SVM of Yan, Ye, Zhang, Yu, Yuan, Xu and Fu (2017). */
export class L1LeastSquaresTwinBoundedSvm extends defineBinaryClassifier({
  id: 'l1-lstbsvm',
  name: 'L1-norm least-squares twin bounded support vector machine',
  summary: 'Measures a class’s distance to its own plane by absolute values, so that stray rows bend it less.',
  problem:
    'For each class: min ‖Pz‖₁ + (r/2)‖z‖² + (c/2)‖Nz + 1‖², where (c, r) is (c1, c3) for class +1 and (c2, c4) for class −1.',
  cost: 'One O(np² + p³) factorisation and a box QP for each plane; irls factors in every round.',
  citation:
    'Yan, Ye, Zhang, Yu, Yuan, Xu and Fu, "Least squares twin bounded support vector machines based on L1-norm distance metric for classification", 2017',
  departures: [
    'The default solver is an exact dual; irls is the paper’s iteration, whose stop carries no guarantee.',
    'The printed algorithm minimises the problem with all four penalties doubled; this one minimises it as stated.',
    'A small c can make a plane zero. The lstbsvm plane then takes its place, and details.collapsed lists the class.',
  ],
  options: {
    c1: option.positive('Weight of the other class in the plane of class +1.', { default: 4, grid: [1, 2, 4, 16] }),
    c2: option.positive('Weight of the other class in the plane of class −1.', { sameAs: 'c1' }),
    ...regularizerOptions,
    ...planeOptions,
    ...boxQpOptions,
    solver: option.choice(
      'A solver for the dual box QP, or reweighted least squares.',
      ['auto', 'dcd', 'clipdcd', 'interior-point', 'admm', 'irls'],
      { default: 'auto' },
    ),
  },
  shape: planePairShape,
  async fit(problem, options, context) {
    const { c1, c2, c3, c4, solver } = options;
    const collapsed: Label[] = [];
    const part = await fitPlanes(problem, options, context, async (design, own) => {
      const terms = own.sign > 0 ? { penalty: c1, ridge: c3 } : { penalty: c2, ridge: c4 };
      const plane = await (solver === 'irls'
        ? reweightedPlane(design, own, terms, options)
        : absolutePlane(design, own, terms, { ...options, solver }));
      const safeAbove = own.members.length / problem.opponentOf(own).members.length;
      if (terms.penalty > safeAbove || (await design.values(plane)).some((value) => Math.abs(value) >= COLLAPSED_BELOW))
        return plane;
      collapsed.unshift(problem.whole.classes[codeOf(problem, own)]);
      context.report.warn(
        `The plane of ${own.name} collapsed to zero, so its least-squares plane is used. Raise ${own.sign > 0 ? 'c1' : 'c2'} above ${Number(safeAbove.toPrecision(3))}.`,
      );
      return leastSquaresPlane(design, own, terms);
    });
    return { part, details: { collapsed } };
  },
}) {}
