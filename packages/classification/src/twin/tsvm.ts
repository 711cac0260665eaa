import { defineBinaryClassifier } from '@twinfold/estimator';
import { boxQpOptions, planePairShape } from '@twinfold/estimator/internal';
import { hingePlane } from './core/hinge-plane.ts';
import { ridgeOption, slackOptions } from './core/options.ts';
import { fitPlanes, planeOptions } from './core/planes.ts';

/** The twin SVM of Jayadeva, Khemchandani and Chandra (2007): a plane for each class. */
export class TwinSvm extends defineBinaryClassifier({
  id: 'tsvm',
  name: 'Twin support vector machine',
  summary:
    'One plane per class, near its own rows and a unit away from the others. The baseline of the twin literature.',
  problem: 'For each class, with P its design rows and N the others: min ½‖Pz‖² + (ridge/2)‖z‖² + c Σ max(0, 1 + Nⱼz).',
  cost: 'O(np² + p³) time and O(np) memory, for n rows and p columns or basis rows.',
  citation: 'Jayadeva, Khemchandani and Chandra, "Twin support vector machines for pattern classification", 2007',
  departures: [
    'The small multiple of I that the paper adds to invert a matrix changes the solution, so it is part of the problem: `ridge`.',
    'By default a plane’s value is not divided by its norm, which is safer with a linear kernel and as good with others; `distance` restores the paper’s rule.',
  ],
  options: { ...slackOptions, ridge: ridgeOption, ...planeOptions, ...boxQpOptions },
  shape: planePairShape,
  async fit(problem, options, context) {
    const { c1, c2, ridge } = options;
    const part = await fitPlanes(problem, options, context, (design, own) =>
      hingePlane(design, own, { penalty: own.sign > 0 ? c1 : c2, ridge }, options),
    );
    return { part };
  },
}) {}
