import { pick, requireMemory, TwinfoldError } from '@twinfold/core';
import { finish } from '@twinfold/core/internal';
import { defineSemiSupervised, kernelOptions, option, type Shape, stored } from '@twinfold/estimator';
import { graphOptions, signedScores, smoOptions } from '@twinfold/estimator/internal';
import { resolveKernel } from '@twinfold/kernels';
import { DenseMatrix } from '@twinfold/linalg';
import { solveSmo } from '@twinfold/solvers';
import * as v from 'valibot';
import { labelledRows } from '../core/classes.ts';
import { signedProblems } from '../core/signs.ts';
import { keepGivenLabels } from '../core/transduce.ts';
import { baggedKernel, baggedSchema, baggedValues } from './bagged.ts';
import { neighborhoodKernel, neighborhoodSchema, neighborhoodValues } from './neighborhood.ts';
import { spectralKernel, spectralSchema, spectralValues } from './spectral.ts';

const schema = v.object({
  functions: v.variant('variant', [baggedSchema, neighborhoodSchema, spectralSchema]),
  offsets: stored.float64,
});

const scoresOf = (values: DenseMatrix, offsets: Float64Array): DenseMatrix =>
  signedScores(DenseMatrix.fromFunction(values.rows, offsets.length, (i, k) => values.get(i, k) + offsets[k]));

const shape: Shape<v.InferOutput<typeof schema>> = {
  schema,
  scores({ functions, offsets }, query) {
    if (functions.variant === 'bagged') return scoresOf(finish(baggedValues(functions, query)), offsets);
    if (functions.variant === 'spectral') return scoresOf(finish(spectralValues(functions, query)), offsets);
    return scoresOf(finish(neighborhoodValues(functions, query)), offsets);
  },
};

/** The cluster kernels of Weston, Leslie, Ie and Noble (2006). */
export class ClusterKernelSvm extends defineSemiSupervised({
  id: 'cluster-kernel',
  name: 'SVM with a cluster kernel',
  summary:
    'The unlabelled rows reshape the kernel, and an SVM is trained on the labelled rows alone. For classes that follow clusters: "bagged" suits blobs in many dimensions, "neighborhood" manifolds.',
  problem:
    'The SVM on K̃: k times the share of k-means runs that join two rows; the mean of k over their neighbourhoods; or their cosine among a random walk’s top eigenvectors.',
  cost: 'bagged: O(runs·steps·n·clusters·d). neighborhood: the neighbour search. spectral: O(n²) memory. Then an SVM on the labelled rows.',
  citation: 'Weston, Leslie, Ie and Noble, "Semi-supervised protein classification using cluster kernels", 2006',
  departures: [
    'Neighbourhoods and clusters come from Euclidean distances, not from protein alignment scores.',
    'The spectral kernel reaches new rows by Nyström’s extension.',
    'Past 30,000 rows, k-means runs on a sample of that many.',
  ],
  options: {
    variant: option.choice('How the unlabelled rows reshape the kernel.', ['bagged', 'neighborhood', 'spectral'], {
      default: 'bagged',
      grid: ['bagged', 'neighborhood', 'spectral'],
    }),
    ...kernelOptions,
    c: option.positive('Slack penalty, per labelled row.', { default: 10, grid: [1, 10, 100] }),
    ridge: option.number('Added to the diagonal of the training kernel.', { atLeast: 0, default: 0 }),
    tolerance: smoOptions.tolerance,
    neighbors: {
      ...option.integer('neighborhood: rows averaged besides the row itself.', { atLeast: 0, default: 10 }),
      grid: graphOptions.neighbors.grid,
    },
    unitDiagonal: option.boolean('neighborhood: whether to normalise the kernel before and after averaging.', {
      default: true,
    }),
    clusters: option.integer('bagged: the k of k-means.', {
      atLeast: 1,
      derived: 'twice the classes',
      grid: [2, 4, 6, 10, 20, 50],
    }),
    runs: option.integer('bagged: how many runs of k-means.', { atLeast: 1, derived: '50, or as many as init lists' }),
    combine: option.choice('bagged: how the clusters join the base kernel.', ['product', 'sum'], {
      default: 'product',
      grid: ['product', 'sum'],
    }),
    mix: option.number('bagged: the weight of the clusters in a sum.', { atLeast: 0, atMost: 1, default: 0.5 }),
    init: option.other(
      'bagged: each run starts from random rows, or from the means of these labels.',
      v.union([
        v.literal('random'),
        v.pipe(v.array(v.array(v.pipe(v.number(), v.safeInteger(), v.minValue(0)))), v.nonEmpty()),
      ]),
      {
        expects: '"random", or for each run a list of the rows’ cluster numbers',
        choices: ['random'],
        default: 'random',
      },
    ),
    maxIterations: option.integer('bagged: cap on the steps of each run.', { atLeast: 1, default: 100 }),
    components: option.integer('spectral: eigenvectors kept.', { atLeast: 2, default: 10, grid: [2, 4, 10, 20] }),
    steps: option.integer('spectral: steps of the random walk.', { atLeast: 0, default: 0, grid: [0, 2, 5] }),
  },
  checkOptions({ variant, kernel, init, runs }) {
    if (variant === 'spectral' && kernel !== 'rbf')
      throw new TwinfoldError('invalid-option', `The spectral variant needs the kernel "rbf", not "${kernel}".`);
    if (init !== 'random' && runs !== undefined && init.length !== runs)
      throw new TwinfoldError('invalid-option', `init lists ${init.length} runs, but runs is ${runs}. Leave runs out.`);
  },
  shape,
  async fit({ X, codes, classes }, options, context) {
    const labelled = labelledRows(codes);
    requireMemory(
      24 * labelled.length ** 2,
      `The kernel of ${labelled.length} labelled rows`,
      'With so many labels, use svm.',
    );
    const { clusters = 2 * classes.length, runs = 50, tolerance } = options;
    const reshape = { bagged: baggedKernel, neighborhood: neighborhoodKernel, spectral: spectralKernel }[
      options.variant
    ];
    const { gram, expand } = await reshape(
      X,
      labelled,
      resolveKernel(options, X),
      { ...options, clusters, runs },
      context,
    );
    for (let i = 0; i < gram.rows; i++) gram.set(i, i, gram.get(i, i) + options.ridge);

    const problems = signedProblems({ codes: pick(codes, labelled), classes });
    const weights = new DenseMatrix(problems.length, labelled.length);
    const offsets = new Float64Array(problems.length);
    for (const [k, signs] of problems.entries()) {
      const problem = { matrix: gram, linear: -1, upper: options.c, signs };
      const solution = await solveSmo(problem, { tolerance, monitor: context.monitor.part(0, 0) });
      context.report.record(solution, 'The SVM', 'ridge');
      weights.row(k).set(solution.x.map((alpha, i) => alpha * signs[i]));
      offsets[k] = solution.offsets[0];
    }
    const { state: functions, values } = await expand(weights);
    const trainingScores = scoresOf(values, offsets);
    const labels = keepGivenLabels(codes, trainingScores);
    return { state: { functions, offsets }, trainingScores, labels };
  },
}) {}
