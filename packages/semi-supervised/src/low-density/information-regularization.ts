import { defineSemiSupervised, option } from '@twinfold/estimator';
import { graphOptions } from '@twinfold/estimator/internal';
import { copyOf } from '../core/rows.ts';
import { keepGivenLabels, transduce } from '../core/transduce.ts';
import { fitLogistic } from './information/logistic.ts';
import { propagate } from './information/propagate.ts';
import { buildRegions } from './information/regions.ts';
import { type InformationModel, informationScores, informationShape } from './information/shape.ts';

/** Information regularisation, of Corduneanu and Jaakkola (2006). */
export class InformationRegularization extends defineSemiSupervised({
  id: 'information-regularization',
  name: 'Information regularisation',
  summary:
    'Penalises what a row’s identity tells about its label within a small region. Its regions suit relational data, such as documents that share a word; for plain tables try label-propagation first.',
  problem:
    'regions: min −mean_labelled log Qᵢ(yᵢ) + lambda·Σ_R γ_R·mean_{i∈R} KL(Qᵢ ‖ Q_R). logistic: min Σ_labelled log(1 + e^(−yᵢf(xᵢ))) + lambda·‖w‖²·mean σ(f)σ(−f), smoothed over a Gaussian about each row.',
  cost: 'regions: O(memberships × classes) per sweep, of which it takes hundreds to thousands. logistic: O(non-zeros) per L-BFGS step.',
  citation: 'Corduneanu and Jaakkola, "Data-dependent regularization", 2006',
  departures: [
    'A labelled row’s update is solved exactly; the chapter’s objective for it has a wrong sign and a wrong weight.',
    'The logistic model has an offset, and smooths the density by default: otherwise separable labels leave it no minimum.',
    'The rule for new rows is ours: the regions of their non-zero columns, or the mean over their neighbours.',
  ],
  side: { graphs: 'optional' },
  options: {
    variant: option.choice('Propagation over regions, or linear logistic regression.', ['regions', 'logistic'], {
      default: 'regions',
    }),
    lambda: option.positive('Weight of the information penalty.', { default: 1, grid: [0.1, 1, 10, 100] }),
    regions: option.choice(
      'A region for each row with its neighbours, for each edge of the graph, or for the rows in which a column is not 0.',
      ['neighbors', 'edges', 'features'],
      { derived: '"edges" if graphs are given, and otherwise "neighbors"' },
    ),
    ...graphOptions,
    clamp: option.boolean('Whether the labelled rows are held at their labels; lambda then changes no score.', {
      default: false,
    }),
    densityVariance: option.number('logistic: variance of the Gaussian put on each row.', {
      atLeast: 0,
      default: 0.25,
      grid: [0.05, 0.25, 1],
    }),
    tolerance: option.positive('Largest change in a sweep, or largest gradient entry, at which it stops.', {
      default: 1e-6,
    }),
    maxIterations: option.integer('Cap on the sweeps or L-BFGS steps.', { atLeast: 1, default: 10000 }),
  },
  shape: informationShape,
  async fit(data, options, context) {
    const { X, codes, side } = data;
    const { monitor, report } = context;
    const { regions: kind = side.graphs?.length ? 'edges' : 'neighbors' } = options;
    if (side.graphs?.length && (options.variant === 'logistic' || kind !== 'edges'))
      report.warn('The given graphs were not used: only the variant "regions" with regions "edges" reads them.');
    if (options.variant === 'logistic') {
      const { planes, objective } = await fitLogistic(data, options, context);
      const state: InformationModel = { kind: 'logistic', planes };
      return {
        state,
        details: { objective },
        ...(await transduce(data, (band) => informationScores(state, band), context)),
      };
    }
    const regions = await buildRegions(
      data,
      { ...options, regions: kind },
      { ...context, monitor: monitor.part(0, 0.3) },
    );
    const fitted = await propagate(data, regions, options, { ...context, monitor: monitor.part(0.3, 1) });
    const { distributions: scores, regionLogs, objective } = fitted;
    const views = [{ sigma: 0, weight: 1 }];
    const state: InformationModel =
      kind === 'features'
        ? { kind: 'features', logShares: regionLogs, weights: regions.members.squaredRowNorms() }
        : { kind: 'graph', graph: { rows: copyOf(X), scores, neighbors: options.neighbors, views } };
    return { state, details: { objective }, trainingScores: scores, labels: keepGivenLabels(codes, scores) };
  },
}) {}
