import { mean, pick, sum, TwinfoldError } from '@twinfold/core';
import {
  defineSemiSupervised,
  evaluateExpansion,
  type FitContext,
  type OptionsOf,
  option,
  type Side,
} from '@twinfold/estimator';
import { graphOptions, signedScores } from '@twinfold/estimator/internal';
import { connectedComponents } from '@twinfold/graphs';
import { LINEAR_KERNEL } from '@twinfold/kernels/internal';
import { type CsrMatrix, DenseMatrix, dot, type Eigenpairs, filled } from '@twinfold/linalg';
import { labelledRows, reachedRows } from '../core/classes.ts';
import { requireEigenRoom, smoothestVectors } from '../core/eigenvectors.ts';
import { type GraphDetails, graphOnRows, scoresOnGraph } from './core/graph.ts';
import { graphScoresShape } from './core/shape.ts';
import { fillUnreached, svmOnLabelled } from './core/signed.ts';
import { alignmentWith, chooseSpectrum, FIXED, LEARNED } from './spectral/spectrum.ts';

const options = {
  spectrum: option.choice(
    'How the eigenvectors are weighted: learned from the labels (the first three), or by a fixed function of the eigenvalue.',
    [...LEARNED, ...FIXED],
    { default: 'improved-order', grid: ['improved-order', 'diffusion'] },
  ),
  components: option.integer('Graph eigenvectors; at most one per row, and at least one per connected component.', {
    atLeast: 2,
    default: 200,
    grid: [20, 50, 200],
  }),
  c: option.positive('Slack penalty of the SVM.', { default: 10, grid: [1, 10, 100] }),
  ...graphOptions,
  edgeWeight: { ...graphOptions.edgeWeight, default: 'binary' },
  normalized: option.boolean('Whether the Laplacian is I − D^(−½) W D^(−½) rather than D − W.', {
    derived: 'true for random-walk and cosine, which need it, and otherwise false',
  }),
  ridge: option.positive('gaussian-field: the weights are 1/(λ + ridge); "auto" takes the best aligned.', {
    choices: ['auto'],
    default: 'auto',
  }),
  diffusionTime: option.positive('diffusion: the weights are exp(−diffusionTime·λ); "auto" takes the best aligned.', {
    choices: ['auto'],
    default: 'auto',
  }),
  walkShift: option.number('random-walk: the weights are (walkShift − λ)^walkSteps.', { atLeast: 2, default: 2 }),
  walkSteps: option.integer('random-walk: the steps of the walk.', { atLeast: 1, default: 1 }),
  tolerance: option.positive('Of the eigenpairs, the alignment and the SVM.', { default: 1e-6 }),
} as const;

const needsNormalized = (spectrum: string): boolean => spectrum === 'random-walk' || spectrum === 'cosine';

/** Graph kernels by spectral transforms, of Zhu, Kandola, Lafferty and Ghahramani (2006). */
export class SpectralKernel extends defineSemiSupervised({
  id: 'spectral-kernel',
  name: 'Spectral graph kernel',
  summary:
    'An SVM on a kernel made of the graph’s smoothest eigenvectors, whose weights are fixed or learned from the labels. For classes of several clusters, or one graph with many labellings.',
  problem:
    'K = Σ μᵢφᵢφᵢᵀ over the lowest eigenvectors φᵢ of the Laplacian. A learned μ ≥ 0 maximises the alignment of K with the labels, and may be held to fall as the eigenvalue rises.',
  cost: 'The neighbour search and a sparse eigenproblem, with O(nm) memory for m components: lower m on very large graphs. Then O(lm² + m³) for l labels.',
  citation: 'Zhu, Kandola, Lafferty and Ghahramani, "Graph kernels by spectral transforms", 2006',
  departures: [
    'The chapter’s quadratically constrained program is solved as the non-negative least-squares problem that it is equal to.',
    'The kernel is scaled to unit variance rather than unit trace, so that a usable c does not grow with the rows.',
    'Equal eigenvalues share a weight, and parts of the graph without a label are left out.',
  ],
  side: { graphs: 'optional' },
  options,
  checkOptions({ spectrum, normalized }) {
    if (normalized === false && needsNormalized(spectrum))
      throw new TwinfoldError(
        'invalid-option',
        `spectrum "${spectrum}" needs eigenvalues of at most 2, so normalized cannot be false.`,
      );
  },
  shape: graphScoresShape,
  async fit(data, given, context) {
    requireEigenRoom(given.components, data.X.rows);
    const { weights, sigma } = await graphOnRows(data, given, context);
    const reached = reachedRows(weights, data.codes).sort();
    const graph = weights.selectRows(reached).selectColumns(reached);
    const { count: parts } = connectedComponents(graph);
    const later = { ...context, monitor: context.monitor.part(0.7, 0.95) };
    const { values, vectors } = await eigenpairs(graph, parts, reached, data.side, given, later);
    const codes = pick(data.codes, reached);
    const labelled = labelledRows(codes);
    const alignment = alignmentWith(vectors.selectColumns(labelled), pick(codes, labelled), data.classes.length);
    const spectrum = withUnitVariance(
      await chooseSpectrum(values, parts === 1, alignment, given, context),
      vectors,
      context,
    );

    const embedding = new DenseMatrix(data.X.rows, values.length);
    const features = vectors.scaleRows(spectrum.map(Math.sqrt)).transpose();
    for (const [at, row] of reached.entries()) embedding.row(row).set(features.row(at));
    const svm = await svmOnLabelled(LINEAR_KERNEL, embedding, data, given, context);
    const scores = signedScores(evaluateExpansion(svm, embedding));
    const fit = scoresOnGraph(data, scores, { ...given, sigma }, fillUnreached(scores, reached, data), context);
    const details = {
      ...(fit.details as GraphDetails),
      eigenvalues: values,
      spectrum,
      alignment: alignment.of(spectrum),
    };
    return { ...fit, embedding, details };
  },
}) {}

/** They depend on the labels only through the rows reached, and a longer list serves every shorter one. */
async function eigenpairs(
  graph: CsrMatrix,
  parts: number,
  reached: Int32Array,
  side: Side,
  given: OptionsOf<typeof options>,
  context: FitContext,
): Promise<Eigenpairs> {
  const { neighbors, edgeWeight, sigma, tolerance, seed, normalized = needsNormalized(given.spectrum) } = given;
  const count = Math.min(graph.rows, Math.max(parts, given.components));
  const shared = context.searching && !side.graphs?.length;
  const key = shared && `spectrum ${[neighbors, edgeWeight, sigma, normalized, tolerance, seed, reached]}`;
  let pairs = key ? context.cache.get<Awaited<ReturnType<typeof smoothestVectors>>>(key) : undefined;
  if (!pairs || pairs.values.length < count) {
    pairs = await smoothestVectors(graph, { components: count, normalized, seed, tolerance }, context);
    if (key) context.cache.set(key, pairs);
  }
  if (!pairs.converged) context.report.record(pairs, 'The eigensolver', 'neighbors');
  const values = pairs.values.slice(0, count).map((value, i) => (i < parts ? 0 : Math.max(0, value)));
  return { values, vectors: pairs.vectors.sliceRows(0, count) };
}

/** The variance ignores the constant vector, as an SVM with a bias does. */
function withUnitVariance(spectrum: Float64Array, vectors: DenseMatrix, { report }: FitContext): Float64Array {
  const variances = spectrum.map((_, i) => 1 / vectors.columns - mean(vectors.row(i)) ** 2);
  const flat = dot(spectrum, variances) <= (1e-12 * sum(spectrum)) / vectors.columns;
  if (flat)
    report.warn(
      'The spectrum gave weight to no eigenvector that varies, so all were weighted alike. Try another spectrum.',
    );
  const weights = flat ? filled(spectrum.length, 1) : spectrum;
  const total = dot(weights, variances);
  return weights.map((weight) => weight / total);
}
