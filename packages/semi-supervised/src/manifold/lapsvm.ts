import { defineSemiSupervised, option } from '@twinfold/estimator';
import { deformedKernelOf, deformedShape } from './core/deformed-shape.ts';
import { checkSolver, regularisationOptions, regularise } from './core/regularise.ts';
import { withTargets } from './core/targets.ts';

/** The Laplacian SVM of Sindhwani, Belkin and Niyogi (2006). */
export class LaplacianSvm extends defineSemiSupervised({
  id: 'lapsvm',
  name: 'Laplacian SVM',
  summary:
    'An SVM that also varies little along the neighbour graph. Pick it when labels are few, classes follow clusters or curved sheets, and new rows must be predicted.',
  problem:
    'min (1/l) Σ V(tᵢ(f(xᵢ) + b)) + gammaA‖f‖² + (gammaI/n²) fᵀLf over the l labelled of n rows, V being the hinge or its square.',
  cost: 'O(n³) time and O(n²) memory; with a linear kernel, the neighbour search and O(nd² + d³).',
  citation: 'Sindhwani, Belkin and Niyogi, "The geometric basis of semi-supervised learning", 2006',
  departures: [
    'The deformed kernel has the factor gammaI/(gammaA·n²) on both Laplacians; as printed it does not solve the stated problem.',
    'The bias that the dual’s equality implies is part of the output.',
  ],
  side: { graphs: 'optional' },
  options: {
    ...regularisationOptions,
    loss: option.choice('The loss on labelled rows.', ['hinge', 'squared-hinge'], { default: 'hinge' }),
  },
  checkOptions: (options) => checkSolver(options, options.loss),
  shape: deformedShape,
  extras: deformedKernelOf<{ objective: number }>,
  fit: (data, options, context) => regularise(withTargets(data), options.loss, options, context),
}) {}
