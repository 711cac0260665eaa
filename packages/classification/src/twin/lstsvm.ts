import { defineBinaryClassifier } from '@twinfold/estimator';
import { planePairShape } from '@twinfold/estimator/internal';
import { leastSquaresPlane } from './core/least-squares-plane.ts';
import { idleSolverOptions, ridgeOption, slackOptions } from './core/options.ts';
import { fitPlanes, planeOptions } from './core/planes.ts';

/** The least-squares twin SVM of Kumar and Gopal (2009): two linear systems in place of two QPs. */
export class LeastSquaresTwinSvm extends defineBinaryClassifier({
  id: 'lstsvm',
  name: 'Least-squares twin support vector machine',
  summary: 'A twin SVM with squared slack, so that each plane is one linear solve. Pick it for speed.',
  problem: 'For each class, with P its design rows and N the others: min ½‖Pz‖² + (ridge/2)‖z‖² + (c/2)‖Nz + 1‖².',
  cost: 'O(np² + p³) time and O(np) memory, for n rows and p columns or basis rows; no iteration.',
  citation: 'Kumar and Gopal, "Least squares twin support vector machines for pattern classification", 2009',
  options: {
    ...slackOptions,
    ridge: ridgeOption,
    ...planeOptions,
    ...idleSolverOptions,
  },
  shape: planePairShape,
  async fit(problem, options, context) {
    const { c1, c2, ridge } = options;
    const part = await fitPlanes(problem, options, context, (design, own) =>
      leastSquaresPlane(design, own, { penalty: own.sign > 0 ? c1 : c2, ridge }),
    );
    return { part };
  },
}) {}
