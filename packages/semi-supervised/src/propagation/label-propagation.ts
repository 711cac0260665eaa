import { defineSemiSupervised } from '@twinfold/estimator';
import { degrees } from '@twinfold/graphs';
import { classMassOption } from '../core/classes.ts';
import {
  INDUCTION_DEPARTURE,
  PROPAGATION_CITATION,
  PROPAGATION_COST,
  propagate,
  propagationOptions,
} from './core/graph.ts';
import { graphScoresShape } from './core/shape.ts';

/** The harmonic solution of Zhu, Ghahramani and Lafferty (2003), as Bengio, Delalleau and Le Roux (2006) state it. */
export class LabelPropagation extends defineSemiSupervised({
  id: 'label-propagation',
  name: 'Label propagation',
  summary:
    'Gives each unlabelled row the weighted mean of its neighbours’ scores, with the labels held fixed. The first to try when the labels are right.',
  problem: 'min tr(FᵀLF) with F = Y on the labelled rows.',
  cost: PROPAGATION_COST,
  citation: PROPAGATION_CITATION,
  departures: [
    'Conjugate gradients replace the chapter’s iteration, which needs the square of their steps.',
    INDUCTION_DEPARTURE,
  ],
  side: { graphs: 'optional' },
  options: { classMass: classMassOption, ...propagationOptions },
  shape: graphScoresShape,
  fit: (data, options, context) =>
    propagate(data, options, context, (graph, Y, reached) => ({
      diagonal: degrees(graph),
      coupling: graph,
      sources: Y,
      rows: reached.filter((row) => data.codes[row] < 0),
      start: 'clamped',
    })),
}) {}
