import { defineBinaryClassifier, signedShape } from '@twinfold/estimator';
import { fitSmooth, type SmoothLoss, smoothOptions } from './smooth/fit.ts';

const smoothedSquare: SmoothLoss = {
  slope: (plus, rise) => plus * rise,
  curvature: (plus, rise, bend) => rise * rise + plus * bend,
};

/** The smooth SVM of Lee and Mangasarian (2001), on their reduced kernel. */
export class SmoothSvm extends defineBinaryClassifier({
  id: 'ssvm',
  name: 'Smooth SVM',
  summary:
    'A squared-hinge SVM of fixed size, trained by Newton’s method. Pick it for tens of thousands of rows, or for a large c, where SMO is slow.',
  problem:
    'min ½‖z‖² + (c/2) Σ ψ(1 − yᵢ φ(xᵢ)·z)², where φ(x) is [K(x, Cᵀ), 1] or [x, 1] and ψ(r) = log(1 + exp(sharpness·r))/sharpness.',
  cost: 'O(nm²) time for the first step on a basis of m rows, and O(nm + m³) for most others; O(nm) memory, up to 1 GiB.',
  citation: 'Lee and Mangasarian, "SSVM: a smooth support vector machine for classification", 2001',
  departures: ['The line search finds the root of the slope, in place of Armijo’s rule.'],
  options: smoothOptions,
  shape: signedShape,
  fit: (problem, options, context) => fitSmooth(problem, smoothedSquare, options, context),
}) {}
