import { sum } from '@twinfold/core';
import { defineSemiSupervised, type FitContext, option, type Shape, UNLABELLED } from '@twinfold/estimator';
import { graphOptions, laplacianOptions } from '@twinfold/estimator/internal';
import { laplacian } from '@twinfold/graphs';
import { addScaled, DenseMatrix } from '@twinfold/linalg';
import { reachedRows } from '../core/classes.ts';
import { functionCount } from '../core/signs.ts';
import { weighGraphs } from './combination/weights.ts';
import { type GraphDetails, scoresOnGraph, separateGraphs } from './core/graph.ts';
import { type GraphScores, graphScoresShape } from './core/shape.ts';
import { fillUnreached } from './core/signed.ts';
import { smoothingSystem, smoothLabels } from './core/smoothing.ts';

const options = {
  c: option.positive('The total weight of the graphs.', { default: 10, grid: [0.5, 2.5, 10, 50] }),
  c0: option.positive('The cap on one graph’s weight. For m graphs, c/m gives equal weights: always try it too.', {
    derived: 'the lesser of c and 2c/m, for m graphs',
  }),
  normalized: laplacianOptions.normalized,
  ...graphOptions,
  tolerance: option.positive('Relative duality gap at which the search for the weights stops.', { default: 1e-6 }),
  maxIterations: option.integer('Cap on the Newton steps.', { atLeast: 1, default: 50 }),
};

/** A new row is scored within each view, and the views' answers are averaged by their weights. */
const averagedViewsShape: Shape<GraphScores> = {
  schema: graphScoresShape.schema,
  scores(state, query) {
    const scores = new DenseMatrix(query.rows, state.scores.columns);
    for (const view of state.views)
      addScaled(scores.data, graphScoresShape.scores({ ...state, views: [view] }, query).data, view.weight);
    return scores;
  },
};

/** Propagation over several graphs with convex weights, of Shin and Tsuda (2006). */
export class GraphCombination extends defineSemiSupervised({
  id: 'graph-combination',
  name: 'Combination of graphs',
  summary:
    'Propagates labels over a weighted sum of graphs, and finds the weights. For sources that are all relevant but may be redundant. It favours a bad graph rather than dropping it: for that, use smgi.',
  problem: 'min ‖F − T‖² + c·γ + c0 Σ ξₖ with tr(FᵀLₖF) ≤ γ + ξₖ, ξ ≥ 0 and γ ≥ 0. The weights are the multipliers.',
  cost: 'A few Newton steps, each of one sparse solve per graph: O(edges × classes) per step of conjugate gradients.',
  citation: 'Shin and Tsuda, "Prediction of protein function from networks", 2006',
  departures: [
    'All classes share one set of weights.',
    'A large weight marks a graph on which the scores are rough, not an important one as the chapter reads it.',
  ],
  side: { graphs: 'optional', views: 'optional' },
  options,
  shape: averagedViewsShape,
  async fit(data, given, context) {
    const { codes, classes } = data;
    const part = (from: number, to: number): FitContext => ({ ...context, monitor: context.monitor.part(from, to) });
    const graphs = await separateGraphs('graph-combination', data, given, part(0, 0.5));
    const laplacians = graphs.map(({ weights }) => laplacian(weights, given.normalized));
    const { c, c0 = Math.min(c, (2 * c) / graphs.length) } = given;
    const targets = DenseMatrix.fromFunction(codes.length, functionCount(classes.length), (i, k) =>
      codes[i] === UNLABELLED ? 0 : 2 * (Number(codes[i] === k) - 1 / classes.length),
    );
    const graphWeights = await weighGraphs(laplacians, targets, { ...given, c0 }, part(0.5, 0.9));

    const counted = graphWeights.map((weight) => Number(weight > 1e-6 * Math.min(c, graphs.length * c0)));
    const rows = reachedRows(smoothingSystem(laplacians, counted).coupling, codes);
    const system = smoothingSystem(laplacians, graphWeights);
    const { shares, totals, reached } = await smoothLabels(data, system, rows, given.tolerance, part(0.9, 1));
    const scores = DenseMatrix.fromFunction(
      codes.length,
      classes.length,
      (i, k) => 2 * (shares.get(i, k) - totals[i] / classes.length),
    );
    const fit = scoresOnGraph(data, scores, { ...given, ...graphs[0] }, fillUnreached(scores, reached, data), context);
    const views = data.side.views
      ?.map((columns, k) => ({
        columns: Int32Array.from(columns),
        sigma: graphs[k].sigma,
        weight: graphWeights[k] / sum(graphWeights),
      }))
      .filter(({ weight }) => weight > 0);
    return {
      ...fit,
      state: views?.length ? { ...fit.state, views } : fit.state,
      details: { ...(fit.details as GraphDetails), graphWeights },
    };
  },
}) {}
