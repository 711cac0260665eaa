import { indicesWhere, mean, pick, TwinfoldError } from '@twinfold/core';
import { defineSemiSupervised, type FitContext, type OptionsOf, option } from '@twinfold/estimator';
import { graphOptions } from '@twinfold/estimator/internal';
import { edgeLengths } from '@twinfold/graphs';
import { cachedNeighbors } from '@twinfold/graphs/internal';
import { type AnyMatrix, CsrMatrix, concatenate, squaredDistances } from '@twinfold/linalg';
import { copyOf } from '../core/rows.ts';
import { completePaths, sparsePaths } from './density/paths.ts';
import { pathShape, scoresOfPaths } from './density/shape.ts';
import { discount, type Metric, meanSpacing, midpointDensities, stepCost } from './density/steps.ts';

const MOST_COMPLETE_ROWS = 20_000;
const MOST_STORED_ROWS = 6000;

const options = {
  variant: option.choice(
    'A softened longest step on the best path, or lengths discounted by a density estimate, which helps in a few dimensions only.',
    ['path', 'kde'],
    { default: 'path', grid: ['path', 'kde'] },
  ),
  rho: option.positive('path: how much one long step costs over many short ones.', { default: 4, grid: [1, 2, 4, 8] }),
  neighbors: {
    ...graphOptions.neighbors,
    description: `kde: the nearest rows, steps to which get the discount. path: the steps kept past ${MOST_COMPLETE_ROWS} rows.`,
  },
  sigma: { ...graphOptions.sigma, description: 'kde: width of the Gaussian density estimate.' },
  strength: option.number('kde: the densest place is e^strength times cheaper to cross than empty space.', {
    atLeast: 0,
    default: 3,
    grid: [1, 3, 8],
  }),
};

/** The nearest labelled row by a density-based distance, after Sajama and Orlitsky (2006) and Chapelle and Zien (2005). */
export class DensityDistance extends defineSemiSupervised({
  id: 'density-distance',
  name: 'Density-based distances',
  summary:
    'Makes travel through crowded regions cheap, and gives each row the class that is cheapest to reach. For long thin clouds with gaps between them, and very few labels.',
  problem:
    'The least sum of step costs from a labelled row. A step of length D costs expm1(rho·D/u), u being the mean spacing of the rows (path), or D·exp(−strength·relative density) (kde).',
  cost: `O(n²) time per class, besides the distances. Past ${MOST_COMPLETE_ROWS} rows path keeps to a neighbour graph, and kde refuses.`,
  citation: 'Sajama and Orlitsky, "Modifying distances", 2006',
  departures: [
    'Any two rows are joined at their Euclidean length: under the chapter’s own setting its graph falls apart.',
    'The discount and the widths, which the chapter leaves open, are chosen so that the scale of the data does not matter.',
  ],
  options,
  shape: pathShape,
  async fit({ X, codes, classes }, given, context) {
    const { monitor, report, cache } = context;
    const complete = X.rows <= MOST_COMPLETE_ROWS;
    if (!complete && given.variant === 'kde')
      throw new TwinfoldError(
        'too-large',
        `The variant "kde" takes at most ${MOST_COMPLETE_ROWS} rows, not ${X.rows}. Use the variant "path", or label-propagation.`,
      );
    if (!complete)
      report.warn(
        `Past ${MOST_COMPLETE_ROWS} rows, paths keep to the neighbour graph and the shortest bridges between its parts, which can lengthen them.`,
      );
    const lists = await cachedNeighbors(X, given.neighbors, { cache, monitor: monitor.part(0, 0.2) });
    const lengths = edgeLengths(lists);
    const middle = { ...context, monitor: monitor.part(0.2, 0.5) };
    const { metric, near } =
      given.variant === 'kde'
        ? await discountedSteps(X, lengths, given, middle)
        : stretchedSteps(lengths, given.rho / (await middle.monitor.finish(meanSpacing(X, lists))));
    const search = complete
      ? completePaths(await squaredDistanceRows(X, middle), near, metric, codes, classes.length)
      : sparsePaths(X, lengths, metric, codes, classes.length);
    const paths = await monitor.part(0.5, 1).finish(search);
    const state = { rows: copyOf(X), metric, neighbors: lists.k, ...paths };
    return { state, trainingScores: scoresOfPaths(metric, paths) };
  },
}) {}

/** The metric, and its costs on the edges of the neighbour graph. */
interface NearSteps {
  metric: Metric;
  near: CsrMatrix;
}

function stretchedSteps(lengths: CsrMatrix, rate: number): NearSteps {
  const metric = { variant: 'path', rate } as const;
  return { metric, near: lengths.withValues(lengths.values.map((length) => stepCost(metric, length))) };
}

async function discountedSteps(
  X: AnyMatrix,
  lengths: CsrMatrix,
  { neighbors, strength, sigma = mean(lengths.values) || 1 }: OptionsOf<typeof options>,
  { monitor, cache }: FitContext,
): Promise<NearSteps> {
  const rowOf = lengths.rowIndices();
  const edges = indicesWhere(lengths.columnIndices, (column, at) => rowOf[at] < column);
  const [from, to] = [pick(rowOf, edges), pick(lengths.columnIndices, edges)];
  const densities = await cache.remember(`midpoint densities ${neighbors} ${sigma}`, () =>
    monitor.finish(midpointDensities(X, from, X, to, sigma)),
  );
  const leastDensity = densities.reduce((a, b) => Math.min(a, b));
  const greatestDensity = densities.reduce((a, b) => Math.max(a, b));
  const metric = { variant: 'kde', sigma, strength, leastDensity, greatestDensity } as const;
  const costs = pick(lengths.values, edges).map((length, edge) => length * discount(metric, densities[edge]));
  const near = CsrMatrix.fromEntries(
    X.rows,
    X.rows,
    concatenate(Int32Array, [from, to]),
    concatenate(Int32Array, [to, from]),
    concatenate(Float64Array, [costs, costs]),
  );
  return { metric, near };
}

async function squaredDistanceRows(
  X: AnyMatrix,
  { monitor, cache }: FitContext,
): Promise<(row: number) => Float64Array> {
  if (X.rows > MOST_STORED_ROWS) return (row) => squaredDistances(X.sliceRows(row, row + 1), X).data;
  const squares = await cache.remember('all squared distances', () => monitor.run(squaredDistances, X, X));
  return (row) => squares.row(row);
}
