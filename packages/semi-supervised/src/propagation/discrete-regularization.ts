import { defineSemiSupervised, type FitContext, type LabelledRows, type OptionsOf, option } from '@twinfold/estimator';
import { bestColumns, graphOptions, laplacianOptions, signedScores } from '@twinfold/estimator/internal';
import { degrees, laplacian } from '@twinfold/graphs';
import { type CsrMatrix, DenseMatrix, filled } from '@twinfold/linalg';
import { reachedRows } from '../core/classes.ts';
import { inverseRoot } from '../core/rows.ts';
import { signedProblems } from '../core/signs.ts';
import { warnOfCollapse } from '../core/transduce.ts';
import { graphOnRows, scoresOnGraph } from './core/graph.ts';
import { graphScoresShape } from './core/shape.ts';
import { fillUnreached } from './core/signed.ts';
import { smoothingSystem, smoothLabels } from './core/smoothing.ts';
import { minimiseVariation } from './discrete/newton.ts';

const options = {
  p: option.number('Exponent of the smoothness term: near 1 gives sharp borders, above 2 a wider spread.', {
    atLeast: 1,
    default: 2,
    grid: [1.5, 2, 3],
  }),
  c: option.positive('Weight of the fit to the labels. A smaller p needs a larger c.', {
    default: 0.05,
    grid: [0.01, 0.1, 1],
  }),
  smoothing: option.positive('Width over which the kink of the gradient’s norm is rounded; idle at p = 2.', {
    default: 1e-4,
  }),
  normalized: laplacianOptions.normalized,
  ...graphOptions,
  tolerance: option.positive('Bound on the distance from the exact scores.', { default: 1e-6 }),
  maxIterations: option.integer('Cap on the Newton steps of each stage.', { atLeast: 1, default: 200 }),
};

/** Discrete regularisation with the graph p-Laplacian, of Zhou and Schölkopf (2006). */
export class DiscreteRegularization extends defineSemiSupervised({
  id: 'discrete-regularization',
  name: 'Discrete regularisation',
  summary:
    'Label spreading with the exponent p of its smoothness term set free. Pick it to tune p; at p = 2 it labels as label-spreading does.',
  problem:
    'min ½ Σ_v (smoothing² + ‖∇_v f‖²)^(p/2) + c‖f − t‖², where t is ±1 on the labelled rows and 0 elsewhere, and ∇_v holds the differences along the edges of v.',
  cost: 'The neighbour search, then O(edges) per class and step of conjugate gradients.',
  citation: 'Zhou and Schölkopf, "Discrete regularization", 2006',
  departures: [
    'Newton’s method replaces the chapter’s iteration, which divides by p where it should by 2, and need not converge above p = 2.',
    'smoothing is added, since below p = 2 the chapter divides by 0 wherever f is flat.',
    'More classes go one against the rest, and new rows get the weighted mean of their neighbours’ scores.',
  ],
  side: { graphs: 'optional' },
  options,
  shape: graphScoresShape,
  async fit(data, given, context) {
    const { weights, sigma } = await graphOnRows(data, given, context);
    const solve = given.p === 2 ? solveLinear : solveByNewton;
    const { scores, reached } = await solve(data, weights, given, {
      ...context,
      monitor: context.monitor.part(0.7, 1),
    });
    const unreached = fillUnreached(scores, reached, data);
    warnOfCollapse(data, bestColumns(scores), 'Raise c, or p.', context);
    return scoresOnGraph(data, scores, { ...given, sigma }, unreached, context);
  },
}) {}

interface Solved {
  scores: DenseMatrix;
  reached: Int32Array;
}

/** (I + L/c)·f = t, by way of the one-hot labels, whose solution keeps its relative accuracy far from them. */
async function solveLinear(
  data: LabelledRows,
  graph: CsrMatrix,
  { c, normalized, tolerance }: OptionsOf<typeof options>,
  context: FitContext,
): Promise<Solved> {
  const system = smoothingSystem([laplacian(graph, normalized)], [1 / c]);
  const { shares, totals, reached } = await smoothLabels(
    data,
    system,
    reachedRows(graph, data.codes),
    tolerance,
    context,
  );
  return {
    scores: DenseMatrix.fromFunction(shares.rows, shares.columns, (i, k) => 2 * shares.get(i, k) - totals[i]),
    reached,
  };
}

async function solveByNewton(
  data: LabelledRows,
  graph: CsrMatrix,
  given: OptionsOf<typeof options>,
  context: FitContext,
): Promise<Solved> {
  const scales = given.normalized ? degrees(graph).map(inverseRoot) : filled(graph.rows, 1);
  const problems = signedProblems(data);
  const functions: Float64Array[] = [];
  for (const [k, targets] of problems.entries()) {
    const monitor = context.monitor.part(k / problems.length, (k + 1) / problems.length);
    functions.push(await minimiseVariation(graph, scales, targets, given, { ...context, monitor }));
  }
  const values = DenseMatrix.fromRows(functions).transpose();
  // Far from every label the scores can stay exactly 0, which says no more than having no path to one.
  const reached = reachedRows(graph, data.codes).filter((row) => values.row(row).some((value) => value !== 0));
  return { scores: signedScores(values), reached };
}
