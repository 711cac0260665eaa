import { defineBinaryClassifier, option } from '@twinfold/estimator';
import { planePairShape } from '@twinfold/estimator/internal';
import { leastSquaresPlane } from './core/least-squares-plane.ts';
import { idleSolverOptions, regularizerOptions } from './core/options.ts';
import { fitPlanes, planeOptions } from './core/planes.ts';

/** The least-squares twin bounded SVM, as in Yan, Ye, Zhang, Yu, Yuan, Xu and Fu (2017). */
export class LeastSquaresTwinBoundedSvm extends defineBinaryClassifier({
  id: 'lstbsvm',
  name: 'Least-squares twin bounded support vector machine',
  summary: 'The fastest twin with a regulariser for each plane: one linear solve a plane.',
  problem:
    'For each class: min ½‖Pz‖² + (r/2)‖z‖² + (c/2)‖Nz + 1‖², where (c, r) is (c1, c3) for class +1 and (c2, c4) for class −1.',
  cost: 'O(np² + p³) time and O(np) memory, for n rows and p columns or basis rows; no iteration.',
  citation:
    'Yan, Ye, Zhang, Yu, Yuan, Xu and Fu, "Least squares twin bounded support vector machines based on L1-norm distance metric for classification", 2017',
  departures: ['The paper is linear only; kernels enter through the design rows, as in tsvm.'],
  options: {
    c1: option.positive('Weight of the other class in the plane of class +1.', { default: 1, grid: [0.25, 1, 4] }),
    c2: option.positive('Weight of the other class in the plane of class −1.', { sameAs: 'c1' }),
    ...regularizerOptions,
    ...planeOptions,
    ...idleSolverOptions,
  },
  shape: planePairShape,
  async fit(problem, options, context) {
    const { c1, c2, c3, c4 } = options;
    const part = await fitPlanes(problem, options, context, (design, own) =>
      leastSquaresPlane(design, own, own.sign > 0 ? { penalty: c1, ridge: c3 } : { penalty: c2, ridge: c4 }),
    );
    return { part };
  },
}) {}
