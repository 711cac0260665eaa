import { argMax, indicesWhere, mean, range } from '@twinfold/core';
import { defineSemiSupervised, type FitContext, type OptionsOf, option, ReportBuilder } from '@twinfold/estimator';
import { bestColumns, graphOptions, laplacianOptions, signedScores } from '@twinfold/estimator/internal';
import { addScaled, DenseMatrix, dot, filled, norm } from '@twinfold/linalg';
import { classShares, oneHot, reachedRows, reportUnreached } from '../core/classes.ts';
import { separateGraphs } from './core/graph.ts';
import { solveInPasses } from './core/passes.ts';
import { graphScoresShape } from './core/shape.ts';
import { residualOf, type Stopping, solveOnRows } from './core/solve.ts';
import { LaplacianMixture, sparseWeights } from './smgi/mixture.ts';

const smgiOptions = {
  c1: option.positive('Weight of the fit to the labels.', { default: 0.01, grid: [0.001, 0.01, 0.1] }),
  c2: option.number(
    'Penalty on uneven graph weights; larger keeps more graphs. "auto" is 3 times details.roughnessScale, the mean roughness in the first round, and "10x" is 10 times it.',
    {
      atLeast: 0,
      choices: ['auto', '1x', '3x', '6x', '10x', '30x'],
      default: 'auto',
      grid: ['1x', '3x', '6x', '10x', '30x'],
    },
  ),
  ...graphOptions,
  neighbors: { ...graphOptions.neighbors, default: 7, grid: [5, 10] },
  normalized: laplacianOptions.normalized,
  tolerance: option.positive('Largest move of a graph weight at which the rounds stop.', { default: 1e-6 }),
  maxIterations: option.integer('Cap on the rounds.', { atLeast: 1, default: 100 }),
};
type Options = OptionsOf<typeof smgiOptions>;

/** Sparse multiple graph integration, of Karasuyama and Mamitsuka (2013). */
export class SparseGraphIntegration extends defineSemiSupervised({
  id: 'smgi',
  name: 'Sparse multiple graph integration',
  summary:
    'Spreads the labels over a learned mixture of several graphs or groups of columns, and gives the useless ones a weight of exactly 0.',
  problem: 'min Σ μₖ·tr(FᵀLₖF)/‖Lₖ‖ + c1‖Y − F‖² + (c2/2)‖μ‖² over F and μ ≥ 0 with Σμ = 1.',
  cost: 'O(edges × classes) per step of conjugate gradients, in each of some tens of rounds.',
  citation: 'Karasuyama and Mamitsuka, "Multiple graph label propagation by sparse integration", 2013',
  departures: [
    'A node without an edge has a zero row in the normalised Laplacian too; with a 1 there, noise graphs beat partial ones.',
    'With views, new rows get the weighted mean of their neighbours’ scores; the paper is transductive.',
  ],
  side: { graphs: 'optional', views: 'optional' },
  options: smgiOptions,
  shape: graphScoresShape,
  async fit(data, options, context) {
    const { X, codes, side } = data;
    const built = await separateGraphs('smgi', data, options, context);
    const graphs = built.map(({ weights }) => weights);
    const views = side.graphs?.length
      ? []
      : built.map(({ sigma }, k) => ({ columns: side.views?.[k] && Int32Array.from(side.views[k]), sigma }));
    const mixture = new LaplacianMixture(graphs, options.normalized);
    const Y = oneHot(data);
    const signed = (F: DenseMatrix): DenseMatrix =>
      F.columns > 2 ? F : new DenseMatrix(F.rows, 1, F.multiplyVector(Float64Array.of(-1, 1)));
    const details = await weighGraphs(mixture, graphs.length, signed(Y), codes, options, context);

    // Solved once more in passes, since the rounds do not see the tiny scores far from every label.
    const system = mixture.system(details.graphWeights, options.c1);
    const sources = Y.scaleRows(filled(Y.rows, options.c1));
    const problem = { ...system, sources, rows: reachedRows(system.coupling, codes) };
    const inner = new ReportBuilder();
    const raw = await solveInPasses(problem, innerStopping(options), { ...context, report: inner });
    context.report.include({ ...inner.build(), iterations: 0 });
    const unreachedRows = indicesWhere(raw.multiplyVector(filled(raw.columns, 1)), (total) => total === 0);
    const trainingScores = signedScores(signed(raw));
    // A trace of the commonest class breaks the tie on unreached rows, and on new rows among them.
    const scores = trainingScores.clone();
    const commonest = argMax(classShares(data));
    for (const row of unreachedRows) scores.set(row, commonest, 1e-300);
    const weighted = views
      .map((view, k) => ({ ...view, weight: details.graphWeights[k] }))
      .filter(({ weight }) => weight > 0);
    const kept = range(views.length > 0 ? X.rows : 0);
    const unreached = reportUnreached(unreachedRows.length, context.report, 'A larger c2');
    return {
      state: {
        rows: X.selectRows(kept),
        scores: scores.sliceRows(0, kept.length),
        neighbors: options.neighbors,
        views: weighted,
      },
      trainingScores,
      labels: bestColumns(scores),
      details: { ...details, unreached, unreachedRows },
    };
  },
}) {}

/** The weights divide the roughness by c2, so the scores must be far more exact than they. */
const innerStopping = ({ tolerance }: Options): Stopping => ({
  tolerance: Math.min(1e-8, Math.max(1e-14, 1e-4 * tolerance)),
  maxIterations: 1e5,
});

/** Alternates between the scores and the weights, from equal weights. */
async function weighGraphs(
  mixture: LaplacianMixture,
  count: number,
  Y: DenseMatrix,
  codes: Int32Array,
  options: Options,
  { monitor, report }: FitContext,
): Promise<{ graphWeights: Float64Array; objective: number; roughnessScale: number }> {
  const { c1, c2 } = options;
  const sources = Y.scaleRows(filled(Y.rows, c1));
  const F = new DenseMatrix(Y.rows, Y.columns);
  const stopping = innerStopping(options);
  let graphWeights = filled(count, 1 / count);
  const rows = reachedRows(mixture.system(graphWeights, c1).coupling, codes);
  let roughnessScale = 0;
  for (let round = 1; ; round++) {
    const system = mixture.system(graphWeights, c1);
    const step = residualOf(system, sources, F).selectRows(rows);
    const tolerance = (stopping.tolerance * norm(sources.data)) / norm(step.data);
    const solve = await monitor.finish(solveOnRows(system, rows, step, { ...stopping, tolerance }));
    if (!solve.converged) report.record(solve, 'The propagation', 'c1');
    for (let i = 0; i < rows.length; i++) addScaled(F.row(rows[i]), step.row(i), 1);

    const roughness = mixture.roughness(F);
    if (round === 1) roughnessScale = mean(roughness);
    const penalty = typeof c2 === 'number' ? c2 : roughnessScale * (c2 === 'auto' ? 3 : Number.parseFloat(c2));
    const next = sparseWeights(roughness, penalty);
    const converged = next.every((weight, k) => Math.abs(weight - graphWeights[k]) <= options.tolerance);
    if (converged || round === options.maxIterations) {
      report.record({ converged, iterations: round }, 'The search for graph weights');
      const misfit = norm(addScaled(F.data, Y.data, -1)) ** 2;
      const objective = dot(graphWeights, roughness) + c1 * misfit + (penalty / 2) * dot(graphWeights, graphWeights);
      return { graphWeights, objective, roughnessScale };
    }
    graphWeights = next;
    await monitor.checkpoint(0.7 + (0.3 * round) / options.maxIterations);
  }
}
