import { indicesWhere, range, requireMemory, sum, TwinfoldError } from '@twinfold/core';
import {
  defineSemiSupervised,
  evaluateExpansion,
  expansionShape,
  type FitContext,
  kernelOptions,
  type OptionsOf,
  option,
  UNLABELLED,
} from '@twinfold/estimator';
import { joinFunctions, signedScores } from '@twinfold/estimator/internal';
import { kernelMatrix, resolveKernel } from '@twinfold/kernels';
import { DenseMatrix } from '@twinfold/linalg';
import { solveBoxQp } from '@twinfold/solvers';
import { perProblem, signedProblems } from '../core/signs.ts';
import { keepGivenLabels, warnOfCollapse } from '../core/transduce.ts';
import { solveRelaxation } from './sdp/barrier.ts';
import { labellingBasis, spectralSubspace } from './sdp/subspace.ts';

const MOST_ROWS = { full: 600, subspace: 2000 };

const options = {
  ...kernelOptions,
  gamma: { ...kernelOptions.gamma, grid: [1, 4, 16] },
  c: option.positive('Slack penalty of every row.', { default: 10, grid: [1, 10, 100] }),
  components: option.integer('Dimension of the spectral subspace; capped at one more than the unlabelled rows.', {
    atLeast: 1,
    derived: 'none: the full relaxation',
    grid: [2, 4, 8, 16],
  }),
  tolerance: option.positive('Relative duality gap at which the barrier method stops.', { default: 1e-5 }),
  maxIterations: option.integer('Cap on the Newton steps.', { atLeast: 1, default: 1000 }),
};

/** SVM transduction by semidefinite programming, of De Bie and Cristianini (2006). */
export class SdpTransduction extends defineSemiSupervised({
  id: 'sdp-transduction',
  name: 'Transduction by semidefinite programming',
  summary:
    'A convex relaxation of the transductive SVM: it has no local minima, needs no class proportion and can certify its labelling. For a few hundred rows in clear clusters.',
  problem:
    'min over Γ ⪰ 0 with Γᵢᵢ ≤ 1, in the span of the possible labellings, of max over 0 ≤ α ≤ c of 2Σα − αᵀ(K∘Γ)α; then an SVM without offset on the signs found.',
  cost: `O(n³) per Newton step and O(n²) memory. It takes at most ${MOST_ROWS.full} rows, or ${MOST_ROWS.subspace} with components; transductive-svm takes more.`,
  citation: 'De Bie and Cristianini, "Semi-supervised learning using semi-definite programming", 2006',
  departures: [
    'A barrier method solves the dual, which has about 2n variables where the chapter’s program has n²/2.',
    'The diagonal of Γ is at most 1: equality is usually infeasible in a subspace.',
    'The relaxed objective is a lower bound for the full relaxation only, not in a subspace.',
  ],
  options,
  shape: expansionShape,
  async fit(data, given, context) {
    const { X, codes } = data;
    const { monitor } = context;
    if (codes.includes(UNLABELLED)) requireFewRows(X.rows, given.components);
    requireMemory(24 * X.rows ** 2, `The kernel matrix of ${X.rows} rows`, 'Use svm.');
    const kernel = resolveKernel(given, X);
    const gram = await monitor.run(kernelMatrix, kernel, X, X);
    const problems = signedProblems(data);
    const fits: Transduced[] = [];
    for (const [k, signs] of problems.entries()) {
      const part = monitor.part(k / problems.length, (k + 1) / problems.length);
      fits.push(await transduceSigns(gram, signs, given, { ...context, monitor: part }));
    }
    const rows = range(X.rows);
    const functions = fits.map(({ weights }) => ({ rows, weights, offset: 0 }));
    const state = joinFunctions(kernel, X, functions);
    const soft = DenseMatrix.fromRows(fits.map(({ softLabels }) => softLabels)).transpose();
    const trainingScores = signedScores(evaluateExpansion(state, X));
    const labels = keepGivenLabels(codes, fits.length === 1 ? signedScores(soft) : trainingScores);
    warnOfCollapse(data, labels, 'Nothing balances the classes: raise gamma, or use transductive-svm.', context);
    const details = {
      softLabels: perProblem(fits.map(({ softLabels }) => softLabels)),
      objective: sum(fits.map(({ objective }) => objective)),
      relaxedObjective: sum(fits.map(({ relaxedObjective }) => relaxedObjective)),
    };
    return { state, trainingScores, labels, details };
  },
}) {}

function requireFewRows(rows: number, components?: number): void {
  if (rows <= MOST_ROWS[components ? 'subspace' : 'full']) return;
  const remedy = rows <= MOST_ROWS.subspace ? 'Set components to 4, or use' : 'Use';
  throw new TwinfoldError(
    'too-large',
    `sdp-transduction takes at most ${MOST_ROWS.full} rows, or ${MOST_ROWS.subspace} with components; X has ${rows}. ${remedy} transductive-svm, which scales.`,
  );
}

interface Transduced {
  weights: Float64Array;
  softLabels: Float64Array;
  objective: number;
  relaxedObjective: number;
}

async function transduceSigns(
  gram: DenseMatrix,
  signs: Float64Array,
  given: OptionsOf<typeof options>,
  { monitor, report }: FitContext,
): Promise<Transduced> {
  const { c, components, tolerance, seed } = given;
  const anchor = signs.findIndex((sign) => sign !== 0);
  const unlabelled = indicesWhere(signs, (sign) => sign === 0);
  let softLabels = signs;
  let relaxedObjective: number | undefined;
  if (unlabelled.length > 0) {
    const basis = labellingBasis(signs);
    const span = components ? await spectralSubspace(gram, basis, Math.min(components, basis.columns), monitor) : basis;
    const bounded = Int32Array.of(anchor, ...unlabelled);
    const relaxed = report.record(
      await solveRelaxation({ gram, span, bounded, c }, given, monitor),
      'The barrier method',
    );
    softLabels = relaxed.column.map((entry) => signs[anchor] * entry);
    relaxedObjective = relaxed.objective;
  }
  const chosen = signs.map((sign, i) => sign || (softLabels[i] > 0 ? 1 : -1));
  const hessian = { matrix: gram.scaleRows(chosen).transpose().scaleRows(chosen) };
  const svm = report.record(
    await solveBoxQp({ hessian, linear: -1, upper: c }, { tolerance, seed, monitor }),
    'The final SVM',
  );
  const objective = -2 * svm.objective;
  const weights = svm.x.map((alpha, i) => alpha * chosen[i]);
  return { weights, softLabels, objective, relaxedObjective: relaxedObjective ?? objective };
}
