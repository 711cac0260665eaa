import { defineSemiSupervised, option } from '@twinfold/estimator';
import { degrees } from '@twinfold/graphs';
import { classMassOption } from '../core/classes.ts';
import { PROPAGATION_CITATION, PROPAGATION_COST, propagate, propagationOptions, scaleEdges } from './core/graph.ts';
import { graphScoresShape } from './core/shape.ts';

export const criterionOptions = {
  gammaI: option.positive('Weight of smoothness against the fit to the labels.', { default: 1, grid: [0.01, 0.1, 1] }),
  ridge: option.number('Pulls every score towards 0.', { atLeast: 0, default: 1e-6 }),
  classMass: classMassOption,
};

/** The quadratic criterion of Bengio, Delalleau and Le Roux (2006). */
export class QuadraticCriterion extends defineSemiSupervised({
  id: 'quadratic-criterion',
  name: 'Quadratic criterion',
  summary: 'Label propagation that holds the labels softly, for when some may be wrong.',
  problem: 'min ‖F − Y‖² over the labelled rows + gammaI·(tr(FᵀLF) + ridge·‖F‖²).',
  cost: PROPAGATION_COST,
  citation: PROPAGATION_CITATION,
  departures: ['New rows are induced from the finished scores, and without the ridge, which only rescales a row.'],
  side: { graphs: 'optional' },
  options: { ...criterionOptions, ...propagationOptions },
  shape: graphScoresShape,
  fit: (data, options, context) =>
    propagate(data, options, context, (graph, sources, rows) => ({
      diagonal: degrees(graph).map(
        (degree, i) => Number(data.codes[i] >= 0) + options.gammaI * (degree + options.ridge),
      ),
      coupling: scaleEdges(graph, options.gammaI),
      sources,
      rows,
      start: 'sources',
    })),
}) {}
