import { defineBinaryClassifier } from '@twinfold/estimator';
import { boxQpOptions, planePairShape } from '@twinfold/estimator/internal';
import { hingePlane } from './core/hinge-plane.ts';
import { regularizerOptions, slackOptions } from './core/options.ts';
import { fitPlanes, planeOptions } from './core/planes.ts';

/** The twin bounded SVM of Shao, Zhang, Wang and Deng (2011): a twin SVM with a regulariser for each plane. */
export class TwinBoundedSvm extends defineBinaryClassifier({
  id: 'tbsvm',
  name: 'Twin bounded support vector machine',
  summary: 'A twin SVM with a regulariser of its own for each plane. The first twin to try.',
  problem:
    'For each class, with P its design rows and N the others: min ½‖Pz‖² + (r/2)‖z‖² + c Σ max(0, 1 + Nⱼz), where (c, r) is (c1, c3) for class +1 and (c2, c4) for class −1.',
  cost: 'O(np² + p³) time and O(np) memory, for n rows and p columns or basis rows.',
  citation: 'Shao, Zhang, Wang and Deng, "Improvements on twin support vector machines", 2011',
  options: {
    ...slackOptions,
    ...regularizerOptions,
    ...planeOptions,
    ...boxQpOptions,
  },
  shape: planePairShape,
  async fit(problem, options, context) {
    const { c1, c2, c3, c4 } = options;
    const part = await fitPlanes(problem, options, context, (design, own) =>
      hingePlane(design, own, own.sign > 0 ? { penalty: c1, ridge: c3 } : { penalty: c2, ridge: c4 }, options),
    );
    return { part };
  },
}) {}
