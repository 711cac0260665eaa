import { defineBinaryClassifier, option } from '@twinfold/estimator';
import { planePairShape } from '@twinfold/estimator/internal';
import { solveReducedHull } from '@twinfold/solvers';
import { planeDual } from './core/dual.ts';
import { strongRidgeOption } from './core/options.ts';
import { fitPlanes, planeOptions } from './core/planes.ts';

/** The ν-twin SVM of Peng (2010): each plane is the point of least norm in a reduced convex hull. */
export class NuTwinSvm extends defineBinaryClassifier({
  id: 'nu-tsvm',
  name: 'ν-twin support vector machine',
  summary:
    'A twin SVM whose penalty is a share: at most nu of the other class falls inside a plane’s margin. Pick it for a bounded, readable parameter.',
  problem: 'For each class, with m rows N of the other: min ½‖Pz‖² + (ridge/2)‖z‖² − νρ + (1/m) Σ max(0, ρ + Nⱼz).',
  cost: 'O(np² + p³) for the factorisation, then O(mp) a step.',
  citation: 'Peng, "A ν-twin support vector machine classifier and its geometric algorithms", 2010',
  departures: [
    'Gilbert’s step is capped at 1, or the point can leave the hull.',
    'The sampled solver searches all rows every tenth step and before it stops; a sample alone stops far too early.',
    'The stopping gap is relative, and ρ is an order statistic of the margins, which always exists.',
  ],
  options: {
    nu: option.positive('Stands in for nu1 and nu2.', { atMost: 1, default: 0.3, grid: [0.1, 0.3, 0.6] }),
    nu1: option.positive('Share of class −1 that may lie inside the margin of class +1’s plane.', {
      atMost: 1,
      sameAs: 'nu',
    }),
    nu2: option.positive('Share of class +1 that may lie inside the margin of class −1’s plane.', {
      atMost: 1,
      sameAs: 'nu',
    }),
    ridge: strongRidgeOption,
    ...planeOptions,
    distance: { ...planeOptions.distance, default: 'coefficient' as const },
    solver: option.choice(
      'SMO (auto), Gilbert’s algorithm, or its sampled form.',
      ['auto', 'qp', 'gilbert', 'probabilistic-gilbert'],
      { default: 'auto' },
    ),
    tolerance: option.positive('Relative gap at which the solver stops.', { default: 1e-3 }),
    maxIterations: option.integer('Cap on pair steps or Gilbert steps.', {
      atLeast: 1,
      derived: '10000 Gilbert steps; 10⁵ pair steps, or 100 per row if that is more',
    }),
    zeta: option.positive('Weight that a sample of probabilistic-gilbert may leave out.', { below: 1, default: 0.05 }),
  },
  shape: planePairShape,
  async fit(problem, options, context) {
    const { monitor, report } = context;
    const rho: number[] = [];
    const part = await fitPlanes(problem, options, context, async (design, own) => {
      const nu = own.sign > 0 ? options.nu1 : options.nu2;
      const inside = nu * problem.opponentOf(own).members.length;
      const { hessian, plane } = await planeDual(design, own, { ridge: options.ridge });
      const solution = await solveReducedHull({ hessian, upper: 1 / inside }, { ...options, monitor });
      const { x, gradient } = report.record(solution, `The plane of ${own.name}`);
      rho.unshift(nu * gradient.sort()[Math.max(1, Math.ceil(inside - 1e-9)) - 1]);
      return plane(x).map((entry) => nu * entry);
    });
    return { part, details: { rho } };
  },
}) {}
