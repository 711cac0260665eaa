import { requireMemory, TwinfoldError } from '@twinfold/core';
import { defineSemiSupervised, kernelOptions, option, UNLABELLED } from '@twinfold/estimator';
import { cachedNeighbors, firstNeighbors } from '@twinfold/graphs/internal';
import { resolveKernel } from '@twinfold/kernels';
import { addScaled, DenseMatrix } from '@twinfold/linalg';
import { classShares, labelledRows, oneHot, unlabelledRows } from '../core/classes.ts';
import { copyOf } from '../core/rows.ts';
import { svmOnLabelled } from './core/signed.ts';
import { countClasses, learnConditionals } from './mixing/conditionals.ts';
import { type MixingGraph, rowsDownstream, sweep } from './mixing/posteriors.ts';
import { guessesOf, mixtureShape } from './mixing/shape.ts';

const GRAPH_SIZES = [1, 3, 5, 7, 9, 11, 15, 20, 25, 30, 40, 50];

/** Conditional harmonic mixing, of Burges and Platt (2006). */
export class HarmonicMixing extends defineSemiSupervised({
  id: 'harmonic-mixing',
  name: 'Conditional harmonic mixing',
  summary:
    'Smooths an SVM’s answers over directed neighbour graphs of several sizes. For when the SVM is already fair and labels are too few to choose a graph; it can do harm if near rows do not share labels.',
  problem:
    'Fᵢ = (Bᵢ + Σₖ Pₖ·F_N(i,k))/(K + 1) on the unlabelled rows, where Bᵢ is the SVM’s one-hot answer and N(i,k) the k-th nearest row; then the mean over K.',
  cost: 'The neighbour search and an SVM on the labelled rows; then about K·ln(K/tolerance) sweeps of O(nK × classes) per graph.',
  citation: 'Burges and Platt, "Semi-supervised learning with conditional harmonic mixing", 2006',
  departures: [
    'The likeliest class wins. The chapter sets every threshold from the test labels.',
    'A ridge makes the learned conditionals unique, and they lie on the simplex for any number of classes.',
    'The chapter’s flood-fill graphs are left out, and the rule for new rows is ours.',
  ],
  options: {
    neighbors: option.integer('Nearest rows that a row listens to in the largest graph.', {
      atLeast: 1,
      default: 15,
      grid: [5, 15, 50],
    }),
    averaging: option.boolean(`Whether the smaller graphs among ${GRAPH_SIZES.join(', ')} are averaged in.`, {
      default: true,
    }),
    lifting: option.boolean('Whether each row also listens to a base SVM.', { default: true }),
    ...kernelOptions,
    kernel: { ...kernelOptions.kernel, default: 'linear' },
    c: option.positive('Slack penalty of the base SVM.', { default: 10 }),
    conditionals: option.choice(
      'Whether a neighbour passes its distribution on as it is, or through a matrix learned for its rank.',
      ['unit', 'learned'],
      { default: 'unit', grid: ['unit', 'learned'] },
    ),
    ridge: option.positive('Pulls the learned matrices towards the identity.', { default: 0.1 }),
    tolerance: option.positive('Error at which the sweeps stop; also that of the SVM and the conditionals.', {
      default: 1e-6,
    }),
    maxIterations: option.integer('Cap on the sweeps of each graph.', { atLeast: 1, default: 10000 }),
  },
  checkOptions({ conditionals, lifting }) {
    if (conditionals === 'learned' && !lifting)
      throw new TwinfoldError('invalid-option', 'conditionals "learned" needs lifting: they are learned from the SVM.');
  },
  shape: mixtureShape,
  async fit(data, options, context) {
    const { X, codes, classes, side } = data;
    const { monitor, report, cache } = context;
    if (side.graphs?.length)
      throw new TwinfoldError(
        'invalid-input',
        'harmonic-mixing builds its own directed graphs, and takes no given graphs. Use label-propagation.',
      );
    const lists = await cachedNeighbors(X, options.neighbors, { cache, monitor: monitor.part(0, 0.5) });
    const unlabelled = unlabelledRows(codes);
    const kernel = resolveKernel(options, X.selectRows(labelledRows(codes)));
    const base = options.lifting ? await svmOnLabelled(kernel, X, data, options, context) : undefined;
    const guesses = base && guessesOf(base, X).map((guess, i) => (codes[i] === UNLABELLED ? guess : codes[i]));
    const learning = guesses && options.conditionals === 'learned';
    if (learning) requireMemory(32 * (lists.k * classes.length) ** 2, 'Learning the conditionals', 'Lower neighbors.');
    const counts = learning && (await monitor.finish(countClasses(lists, guesses, unlabelled, classes.length)));

    const start = oneHot({ classes, codes: guesses ?? codes });
    const shares = classShares(data);
    if (!guesses) for (const row of unlabelled) start.row(row).set(shares);
    const sizes = [...GRAPH_SIZES.filter((size) => options.averaging && size < lists.k), lists.k];
    const graphs: MixingGraph[] = [];
    const trainingScores = new DenseMatrix(X.rows, classes.length);
    for (const neighbors of sizes) {
      const learned = counts ? await monitor.finish(learnConditionals(counts, neighbors, options)) : undefined;
      if (learned) report.record(learned, 'Learning the conditionals', 'ridge');
      // A row that no label reaches in this graph was reached in no smaller one, so it still holds the class shares.
      const graph = {
        neighbors,
        scores: (graphs.at(-1)?.scores ?? start).clone(),
        conditionals: learned?.conditionals,
      };
      const rows = guesses ? unlabelled : rowsDownstream(firstNeighbors(lists, neighbors), codes);
      if (rows.length < unlabelled.length)
        report.warn(
          `With ${neighbors} neighbors no label reaches ${unlabelled.length - rows.length} rows, which keep the labelled class shares in that graph. Set lifting, or raise neighbors without averaging.`,
        );
      report.record(await monitor.finish(sweep(graph, lists, rows, guesses, options)), 'The mixing');
      addScaled(trainingScores.data, graph.scores.data, 1 / sizes.length);
      graphs.push(graph);
      await monitor.checkpoint(0.5 + (0.5 * graphs.length) / sizes.length);
    }
    return { state: { rows: copyOf(X), base, graphs }, trainingScores };
  },
}) {}
