import { defineSemiSupervised } from '@twinfold/estimator';
import { deformedKernelOf, deformedShape } from './core/deformed-shape.ts';
import { checkSolver, regularisationOptions, regularise } from './core/regularise.ts';
import { taskOption, withTargets } from './core/targets.ts';

/** Laplacian regularised least squares, of Sindhwani, Belkin and Niyogi (2006). */
export class LaplacianRls extends defineSemiSupervised({
  id: 'laprls',
  name: 'Laplacian regularised least squares',
  summary:
    'Kernel ridge regression that also varies little along the neighbour graph, for classes or numbers. Simpler than lapsvm, and as accurate.',
  problem: 'min (1/l) Σ (tᵢ − f(xᵢ) − b)² + gammaA‖f‖² + (gammaI/n²) fᵀLf over the l labelled of n rows.',
  cost: 'O(n³) time and O(n²) memory; with a linear kernel, the neighbour search and O(nd² + d³), or O(non-zeros) per step of "cg".',
  citation: 'Sindhwani, Belkin and Niyogi, "The geometric basis of semi-supervised learning", 2006',
  departures: [
    'The deformed kernel has the factor gammaI/(gammaA·n²) on both Laplacians; as printed it does not solve the stated problem.',
  ],
  side: { graphs: 'optional' },
  options: {
    ...regularisationOptions,
    intercept: { ...regularisationOptions.intercept, default: false },
    task: taskOption,
  },
  checkOptions: (options) => checkSolver(options, 'squared'),
  shape: deformedShape,
  extras: deformedKernelOf<{ objective: number }>,
  fit: (data, options, context) => regularise(withTargets(data), 'squared', options, context),
  fitValues: (data, options, context) => regularise(withTargets(data), 'squared', options, context),
}) {}
