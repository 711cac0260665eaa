import { indicesWhere, pick, Random, TwinfoldError } from '@twinfold/core';
import { finish } from '@twinfold/core/internal';
import {
  basisOption,
  defineSemiSupervised,
  type FitContext,
  type LabelledRows,
  type OptionsOf,
  option,
} from '@twinfold/estimator';
import { graphOptions } from '@twinfold/estimator/internal';
import { DenseMatrix, filled } from '@twinfold/linalg';
import { withScratchAsync } from '@twinfold/linalg/simd';
import {
  classMasses,
  classPriorOption,
  classShares,
  finishScores,
  labelledRows,
  reportUnreached,
  unlabelledRows,
} from '../core/classes.ts';
import { stoppingOptions } from './core/graph.ts';
import { graphScoresShape, induce } from './core/shape.ts';
import { criterionOptions } from './quadratic-criterion.ts';
import { solveOnSubset } from './subset/reduced.ts';
import { Cover, subsetSigma } from './subset/selection.ts';

const subsetOptions = {
  basis: {
    ...basisOption,
    description: 'The unlabelled rows that join the labelled ones in the subset: this many, all, or these.',
    default: 500,
    grid: [200, 500, 2000],
  },
  selection: option.choice(
    'How they are chosen: the least covered first; that, then traded for rows near the boundary; or at random.',
    ['greedy', 'smart', 'random'],
    { default: 'greedy' },
  ),
  neighbors: {
    ...graphOptions.neighbors,
    description: 'Nearest rows of the subset that each row is joined to.',
    default: 5,
  },
  sigma: option.positive('Width of the heat weights.', {
    derived: 'half the mean distance to the nearest row, in a sample of the subset’s size',
    grid: [2 / 3, 1, 1.5],
    gridUnit: { name: 'the default', of: (X) => finish(subsetSigma(X, Math.min(X.rows, 500))) || 1 },
  }),
  ...criterionOptions,
  ridge: { ...criterionOptions.ridge, default: 1e-11 },
  classPrior: classPriorOption,
  ...stoppingOptions,
};

/** The quadratic criterion on a subset, of Delalleau, Bengio and Le Roux (2006). */
export class SubsetPropagation extends defineSemiSupervised({
  id: 'subset-propagation',
  name: 'Subset propagation',
  summary:
    'Propagates the labels on a subset of the rows, to which every other row is joined. For when even a neighbour graph costs too much, or the model must be small.',
  problem:
    'The quadratic criterion on a graph whose every edge has an end in the subset; the other rows are eliminated exactly.',
  cost: 'O(n·m·d + m³) for a subset of m rows.',
  citation: 'Delalleau, Bengio and Le Roux, "Large-scale algorithms", 2006',
  departures: [
    'Each row is joined to its nearest rows of the subset only; neighbors ≥ m gives the chapter’s dense form.',
    'The smart selection never removes a labelled row, and one outlier cannot veto every swap.',
  ],
  options: subsetOptions,
  shape: graphScoresShape,
  async fit(data, options, context) {
    const { X, codes, classes, side } = data;
    if (side.graphs?.length) {
      throw new TwinfoldError(
        'invalid-input',
        'subset-propagation makes its own graph. For given graphs use quadratic-criterion.',
      );
    }
    const prior = classShares(data, options.classPrior);
    const { subset, sigma } = await chooseSubset(data, options, { ...context, monitor: context.monitor.part(0, 0.6) });
    const solving = { ...context, monitor: context.monitor.part(0.6, 1) };
    const { rest, links, subsetScores, restScores } = await solveOnSubset(data, subset, { ...options, sigma }, solving);
    const F = new DenseMatrix(X.rows, classes.length);
    const place = (rows: Int32Array, scores: DenseMatrix): void => {
      for (let i = 0; i < rows.length; i++) F.row(rows[i]).set(scores.row(i));
    };
    place(subset, subsetScores);
    place(rest, restScores);
    const masses = options.classMass ? classMasses(F, codes) : undefined;
    const unreachedRows = indicesWhere(F.multiplyVector(filled(F.columns, 1)), (total) => !(total > 0));
    finishScores(subsetScores, prior, masses);
    const views = [{ sigma, weight: 1 }];
    place(subset, subsetScores);
    place(rest, induce(subsetScores, [links], views));
    const unreached = reportUnreached(unreachedRows.length, context.report, 'More neighbors or a larger sigma');
    return {
      state: { rows: X.selectRows(subset), scores: subsetScores, neighbors: options.neighbors, views },
      trainingScores: F,
      details: { subset, sigma, unreached, unreachedRows },
    };
  },
}) {}

async function chooseSubset(
  data: LabelledRows,
  options: OptionsOf<typeof subsetOptions>,
  context: FitContext,
): Promise<{ subset: Int32Array; sigma: number }> {
  const { X, codes } = data;
  const { basis, selection, seed } = options;
  const { monitor } = context;
  const [labelled, blank] = [labelledRows(codes), unlabelledRows(codes)];
  const sigmaFor = async (size: number): Promise<number> => options.sigma ?? monitor.finish(subsetSigma(X, size));
  if (typeof basis !== 'number' || selection === 'random') {
    const chosen =
      typeof basis === 'number'
        ? pick(blank, new Random(seed).sample(blank.length, basis))
        : basis === 'full'
          ? blank
          : basis;
    const subset = Int32Array.from(new Set([...labelled, ...chosen])).sort();
    const beyond = Array.from(chosen).find((row) => row >= X.rows);
    if (beyond !== undefined)
      throw new TwinfoldError('invalid-option', `basis lists row ${beyond}, but X has only ${X.rows} rows.`);
    return { subset, sigma: await sigmaFor(subset.length) };
  }
  const count = Math.min(basis, blank.length);
  const sigma = await sigmaFor(labelled.length + count);
  return withScratchAsync(async (scratch) => {
    const cover = new Cover(scratch, X, sigma);
    for (const row of labelled) {
      cover.add(row);
      await monitor.checkpoint();
    }
    for (let added = 0; added < count && (await cover.addBarest(monitor)); added++)
      await monitor.checkpoint(added / count);
    if (selection === 'smart')
      await cover.trade(
        codes,
        await solveOnSubset(data, cover.subset, { ...options, sigma, alone: true }, context),
        monitor,
      );
    return { subset: cover.subset, sigma };
  });
}
