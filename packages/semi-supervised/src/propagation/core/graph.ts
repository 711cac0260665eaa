import { TwinfoldError } from '@twinfold/core';
import { type Fit, type FitContext, type LabelledRows, option, type Rows } from '@twinfold/estimator';
import { graphOptions, neighborSearchOption } from '@twinfold/estimator/internal';
import { type EdgeWeighting, graphFromEdges, neighborGraph, type WeightedGraph } from '@twinfold/graphs';
import type { CsrMatrix, DenseMatrix } from '@twinfold/linalg';
import {
  classMasses,
  classPriorOption,
  classShares,
  finishScores,
  oneHot,
  reachedRows,
  reportUnreached,
} from '../../core/classes.ts';
import { copyOf } from '../../core/rows.ts';
import { type Propagation, solveInPasses } from './passes.ts';
import type { GraphScores } from './shape.ts';
import type { Stopping } from './solve.ts';

export const stoppingOptions = {
  tolerance: option.positive('Share of its first residual at which a column of scores is solved.', {
    below: 1,
    default: 1e-8,
  }),
  maxIterations: option.integer('Cap on the steps of conjugate gradients.', { atLeast: 1, default: 10000 }),
};

export const propagationOptions = {
  ...graphOptions,
  neighborSearch: neighborSearchOption,
  classPrior: classPriorOption,
  ...stoppingOptions,
};

export const PROPAGATION_COST = 'The neighbour search, then O(edges × classes) per step of conjugate gradients.';
export const PROPAGATION_CITATION = 'Bengio, Delalleau and Le Roux, "Label propagation and quadratic criterion", 2006';
export const INDUCTION_DEPARTURE =
  'New rows get the weighted mean of their neighbours’ finished scores, a rule that the chapter derives for the quadratic criterion alone.';

type GraphOptions = EdgeWeighting & { readonly neighbors: number };

export interface GraphDetails {
  /** How many rows no label reaches. */
  unreached: number;
  unreachedRows: Int32Array;
}

/** The given graphs summed, or else the neighbour graph. `sigma` is the one for new rows: 0 unless the edges are heat. */
export async function graphOnRows(
  { X, side }: Rows,
  options: GraphOptions,
  context: FitContext,
): Promise<WeightedGraph> {
  if (side.graphs?.length) return { weights: graphFromEdges(X.rows, side.graphs), sigma: 0 };
  const { weights, sigma } = await neighborGraph(X, options, { ...context, monitor: context.monitor.part(0, 0.7) });
  return { weights, sigma: options.edgeWeight === 'heat' ? sigma : 0 };
}

/** The fit of a method that ends with scores on its graph. */
export function scoresOnGraph(
  { X, side }: Rows,
  scores: DenseMatrix,
  { neighbors, sigma }: { neighbors: number; sigma: number },
  unreachedRows: Int32Array,
  { report }: FitContext,
): Fit<GraphScores, GraphDetails> {
  return {
    state: { rows: copyOf(X), scores, neighbors, views: [{ sigma, weight: 1 }] },
    trainingScores: scores,
    details: {
      unreached: reportUnreached(unreachedRows.length, report, side.graphs?.length ? 'More edges' : undefined),
      unreachedRows,
    },
  };
}

/** Solves the system that a method makes of the graph, the one-hot labels and the reached rows, and finishes its scores. */
export async function propagate(
  data: LabelledRows,
  options: GraphOptions & Stopping & { classMass: boolean; classPrior: number[] | undefined },
  context: FitContext,
  systemOf: (graph: CsrMatrix, Y: DenseMatrix, reached: Int32Array) => Propagation,
): Promise<Fit<GraphScores, GraphDetails>> {
  const prior = classShares(data, options.classPrior);
  const { weights, sigma } = await graphOnRows(data, options, context);
  const system = systemOf(weights, oneHot(data), reachedRows(weights, data.codes));
  const F = await solveInPasses(system, options, { ...context, monitor: context.monitor.part(0.7, 1) });
  const unreached = finishScores(F, prior, options.classMass ? classMasses(F, data.codes) : undefined);
  return scoresOnGraph(data, F, { ...options, sigma }, unreached, context);
}

/** The edges times factor · scales[i] · scales[j]. */
export function scaleEdges(graph: CsrMatrix, factor: number, scales?: Float64Array): CsrMatrix {
  const { rows, rowStarts, columnIndices } = graph;
  const values = graph.values.slice();
  for (let i = 0; i < rows; i++) {
    for (let at = rowStarts[i]; at < rowStarts[i + 1]; at++)
      values[at] *= scales ? factor * (scales[i] * scales[columnIndices[at]]) : factor;
  }
  return graph.withValues(values);
}

/** Each graph that was given, or a neighbour graph for each view, or else the one on all columns. */
export async function separateGraphs(
  method: string,
  { X, side: { graphs = [], views = [] } }: Rows,
  options: GraphOptions,
  context: FitContext,
): Promise<WeightedGraph[]> {
  if (graphs.length > 0 && views.length > 0)
    throw new TwinfoldError('invalid-input', `${method} takes graphs or views, not both.`);
  if (graphs.length > 0) return graphs.map((edges) => ({ weights: graphFromEdges(X.rows, [edges]), sigma: 0 }));
  if (views.length === 0) return [await graphOnRows({ X, side: {} }, options, context)];
  const built: WeightedGraph[] = [];
  for (const [k, columns] of views.entries()) {
    if (columns.length === 0) throw new TwinfoldError('invalid-input', `views[${k}] has no column. Leave it out.`);
    const monitor = context.monitor.part(k / views.length, (k + 1) / views.length);
    const cache = context.cache.scope(`view ${columns}`);
    built.push(await graphOnRows({ X: X.selectColumns(columns), side: {} }, options, { ...context, monitor, cache }));
  }
  return built;
}
