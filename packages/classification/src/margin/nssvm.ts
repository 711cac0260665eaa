import { defineBinaryClassifier, signedShape } from '@twinfold/estimator';
import { fitSmooth, type SmoothLoss, smoothOptions } from './smooth/fit.ts';

const smoothedSlope: SmoothLoss = { slope: (plus) => plus, curvature: (_, rise) => rise };

/** The smoothing SVM of Zhou, Cui, Ye, Liu and Zhu (2013). */
export class NewSmoothSvm extends defineBinaryClassifier({
  id: 'nssvm',
  name: 'New smoothing SVM',
  summary:
    'As ssvm, but it smooths the gradient of the squared hinge rather than the loss. At the default sharpness the two agree to rounding.',
  problem:
    'min ½‖z‖² + c Σ Ψ(1 − yᵢ φ(xᵢ)·z), where φ(x) is [K(x, Cᵀ), 1] or [x, 1] and Ψ′(r) = log(1 + exp(sharpness·r))/sharpness.',
  cost: 'That of ssvm.',
  citation:
    'Zhou, Cui, Ye, Liu and Zhu, "New smoothing SVM algorithm with tight error bound and efficient reduced techniques", 2013',
  departures: [
    'The line search finds the root of the slope. The paper’s Armijo test on the unsmoothed objective stalls unless the sharpness is huge.',
    'The updated Hessian keeps the weights that it was built from, since it goes stale while the smaller system is in use.',
  ],
  options: smoothOptions,
  shape: signedShape,
  fit: (problem, options, context) => fitSmooth(problem, smoothedSlope, options, context),
}) {}
