import { requireMemory } from '@twinfold/core';
import { defineSemiSupervised, kernelOptions, option } from '@twinfold/estimator';
import { kernelRowSource, resolveKernel } from '@twinfold/kernels';
import { perProblem, signedProblems } from '../core/signs.ts';
import { transduce, warnOfCollapse } from '../core/transduce.ts';
import { type Filtered, filterRows } from './null-category/filter.ts';
import { posteriorScores, posteriorShape } from './null-category/shape.ts';

/** The Gaussian process classifier with a null category, of Lawrence and Jordan (2006). */
export class NullCategoryGp extends defineSemiSupervised({
  id: 'null-category-gp',
  name: 'Gaussian process with a null category',
  summary:
    'A Bayesian relative of the transductive SVM: a sparse kernel model with probabilities and a latent variance, for classes that are clearly apart. A wide kernel can do harm.',
  problem:
    'f ~ GP(0, variance·K). A row is positive if f + noise > ½, negative if f + noise < −½, and never in between, labelled or not.',
  cost: 'O(nA(A + d)) time and O(nA) memory for A active rows.',
  citation: 'Lawrence and Jordan, "Gaussian processes and the null-category noise model", 2006',
  departures: [
    'A row that would raise the variance is not taken in; the chapter says only that the rise is ignored.',
    'The kernel’s parameters are options, not fitted by marginal likelihood, which the chapter shows to fail with few labels.',
    'labeledFirst keeps guessed labels from settling a region before a real label there is heard.',
  ],
  options: {
    ...kernelOptions,
    gamma: { ...kernelOptions.gamma, grid: [1, 3, 10] },
    variance: option.positive(
      'Factor of the kernel in the prior; smaller makes the gap relatively wider. With the linear kernel, divide it by the number of columns.',
      { default: 10, grid: [1, 3, 10, 30] },
    ),
    noise: option.positive('Variance of the latent noise.', { default: 0.01, grid: [0.01, 0.1, 1] }),
    missingRatio: option.positive('How much likelier a positive row is to lack its label than a negative one.', {
      default: 1,
    }),
    activeRows: option.integer('The most rows taken into the model; keep it well above the number of labels.', {
      atLeast: 1,
      default: 200,
    }),
    labeledFirst: option.boolean('Whether informative labelled rows are taken before any unlabelled one.', {
      default: true,
    }),
    tolerance: option.positive('The least share of a row’s variance that taking it must remove.', { default: 1e-6 }),
  },
  shape: posteriorShape,
  async fit(data, options, context) {
    const { X } = data;
    const { variance, noise, missingRatio } = options;
    const most = Math.min(options.activeRows, X.rows);
    const problems = signedProblems(data);
    requireMemory(
      8 * most * (X.rows + (problems.length + 1) * most),
      `Taking ${most} of ${X.rows} rows`,
      'Lower activeRows.',
    );
    const kernel = resolveKernel(options, X);
    const gram = kernelRowSource(kernel, X);
    const fits: Filtered[] = [];
    for (const [k, signs] of problems.entries()) {
      const monitor = context.monitor.part((0.9 * k) / problems.length, (0.9 * (k + 1)) / problems.length);
      const fit = await monitor.run(filterRows, gram, signs, options);
      context.report.record({ converged: true, iterations: fit.active.length });
      fits.push(fit);
    }
    const processes = fits.map(({ active, factor, weights }) => ({ support: X.selectRows(active), factor, weights }));
    const state = { kernel, variance, noise, missingRatio, processes };
    const outputs = await transduce(data, (band) => posteriorScores(state, band), context);
    warnOfCollapse(data, outputs.labels, 'Nothing balances the classes: raise gamma or variance.', context);
    const details = {
      activeRows: perProblem(fits.map(({ active }) => active)),
      latentMean: perProblem(fits.map(({ means }) => means)),
      latentVariance: perProblem(fits.map(({ variances }) => variances)),
    };
    return { state, details, ...outputs };
  },
}) {}
