import { mean, Random, range, requireMemory, sum } from '@twinfold/core';
import { defineEmbedder, type FitContext, type OptionsOf, option } from '@twinfold/estimator';
import { edgeLengths } from '@twinfold/graphs';
import { cachedNeighbors } from '@twinfold/graphs/internal';
import { type CsrMatrix, filled } from '@twinfold/linalg';
import { subtractFromRows } from '@twinfold/linalg/internal';
import { bridge } from '../core/bridges.ts';
import { embedGram, type Projection } from '../core/gram.ts';
import { localShape } from '../core/local.ts';
import { componentsOption, neighborsOption, requireComponents, ridgeOption } from '../core/options.ts';
import { principalComponents } from '../global/principal-components.ts';
import { embedGeodesics } from '../manifold/geodesics.ts';
import { cliqueLengths, listEdges, type Unfolding } from './edges.ts';
import { unfoldExactly } from './interior-point.ts';
import { unfoldApproximately } from './low-rank.ts';

const MOST_EXACT_EDGES = 2000;
const LANDMARKS = 500;

const unfoldingOptions = {
  components: componentsOption,
  neighbors: neighborsOption(5, [3, 4, 5, 6, 7, 8]),
  cliques: option.boolean('Whether the distances among a row’s neighbours are kept too.', { default: true }),
  slack: option.positive('The share by which an edge’s squared length may shrink.', { atMost: 1, default: 0.1 }),
  ridge: ridgeOption,
  solver: option.choice(
    `Exact, or approximate and much faster; "auto" is exact up to ${MOST_EXACT_EDGES} edges.`,
    ['auto', 'interior-point', 'low-rank'],
    { default: 'auto' },
  ),
  tolerance: option.positive('Relative duality gap, or for low-rank the worst violation, at which to stop.', {
    derived: '1e-6, or 0.01 for low-rank',
  }),
  maxIterations: option.integer('Cap on interior-point steps, or on low-rank rounds.', {
    atLeast: 1,
    derived: '100, or 30 for low-rank',
  }),
};

type Options = OptionsOf<typeof unfoldingOptions>;
type Unfolded = Projection & { objective: number };

/** Maximum variance unfolding, after Weinberger and Saul (2004). */
export class MaximumVarianceUnfolding extends defineEmbedder({
  id: 'mvu',
  name: 'Maximum variance unfolding',
  summary:
    'Pulls the rows apart while keeping the distances between neighbours. For a few hundred rows, holes allowed; the eigenvalues show the dimension.',
  problem:
    'max trace(K) over centred K ⪰ 0, with (1 − slack)·‖xᵢ − xⱼ‖² ≤ Kᵢᵢ + Kⱼⱼ − 2Kᵢⱼ ≤ ‖xᵢ − xⱼ‖² on every edge.',
  cost: 'About 25 steps of O(edges³ + n³) exactly; O(edges) for each of a few thousand evaluations at low rank.',
  citation: 'Saul, Weinberger, Sha, Ham and Lee, "Spectral methods for dimensionality reduction", 2006',
  departures: [
    'Edges may shrink by slack: equalities force K to be singular, and leave an interior-point method no interior.',
    'Separate components of the graph are joined by their shortest links, with a warning.',
  ],
  options: unfoldingOptions,
  shape: localShape,
  async fit({ X }, options, context) {
    requireComponents(options.components, X.rows);
    const preparing = { ...context, monitor: context.monitor.part(0, 0.05) };
    const lists = await cachedNeighbors(X, options.neighbors, preparing);
    const lengths = await bridge(X, options.cliques ? cliqueLengths(X, lists) : edgeLengths(lists), preparing);
    const { from, to, squares } = listEdges(lengths);
    const scale = mean(squares);
    const bounds = squares.map((square) => Math.max(1e-6, square / scale || 0));
    const problem = { nodes: X.rows, from, to, bounds, slack: options.slack };
    const exact = options.solver === 'auto' ? bounds.length <= MOST_EXACT_EDGES : options.solver === 'interior-point';
    const { embedding, eigenvalues, objective } = exact
      ? await exactly(problem, scale, options, context)
      : await atLowRank(problem, scale, lengths, options, context);
    const state = {
      rows: X.selectRows(range(X.rows)),
      coordinates: embedding,
      neighbors: lists.k,
      ridge: options.ridge,
    };
    return { state, embedding, details: { eigenvalues, objective } };
  },
}) {}

async function exactly(problem: Unfolding, scale: number, options: Options, context: FitContext): Promise<Unfolded> {
  const { components, seed, tolerance = 1e-6, maxIterations = 100 } = options;
  const { nodes, bounds } = problem;
  requireMemory(
    24 * bounds.length ** 2 + 160 * nodes ** 2,
    `The exact unfolding of ${bounds.length} edges`,
    'Use solver "low-rank".',
  );
  const solution = await context.monitor.finish(unfoldExactly(problem, tolerance, maxIterations));
  const K = context.report.record(solution, 'The unfolding').products.scaleRows(filled(nodes, scale));
  const objective = mean(K.diagonal()) - mean(K.data);
  return { ...(await embedGram(K, { components, seed }, context)), objective };
}

async function atLowRank(
  problem: Unfolding,
  scale: number,
  lengths: CsrMatrix,
  options: Options,
  context: FitContext,
): Promise<Unfolded> {
  const { components, seed, tolerance = 1e-2, maxIterations = 30 } = options;
  const { nodes } = problem;
  const { monitor, report } = context;
  const rank = Math.min(nodes - 1, Math.max(10, components + 2));
  const landmarks = nodes > LANDMARKS ? new Random(seed).sample(nodes, Math.max(LANDMARKS, 2 * rank)) : undefined;
  const { embedding } = await embedGeodesics(
    lengths,
    landmarks,
    { components: rank, seed },
    { ...context, monitor: monitor.part(0.05, 0.1) },
  );
  const start = embedding.scaleRows(filled(nodes, (scale || 1) ** -0.5));
  const solution = await unfoldApproximately(problem, start, {
    tolerance,
    maxIterations,
    monitor: monitor.part(0.1, 1),
  });
  const Y = report.record(solution, 'The unfolding').coordinates.scaleRows(filled(nodes, Math.sqrt(scale)));
  const objective = sum(subtractFromRows(Y, Y.columnMeans()).squaredRowNorms()) / nodes;
  return { ...(await principalComponents(Y, { components, seed }, context)), objective };
}
