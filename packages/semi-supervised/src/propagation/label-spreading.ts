import { defineSemiSupervised, option } from '@twinfold/estimator';
import { degrees } from '@twinfold/graphs';
import { type CsrMatrix, filled } from '@twinfold/linalg';
import { classMassOption } from '../core/classes.ts';
import { inverseRoot } from '../core/rows.ts';
import {
  INDUCTION_DEPARTURE,
  PROPAGATION_CITATION,
  PROPAGATION_COST,
  propagate,
  propagationOptions,
  scaleEdges,
} from './core/graph.ts';
import { graphScoresShape } from './core/shape.ts';
import type { GraphSystem } from './core/solve.ts';

/** I − alpha·S */
export function spreadingSystem(graph: CsrMatrix, alpha: number): GraphSystem {
  return { diagonal: filled(graph.rows, 1), coupling: scaleEdges(graph, alpha, degrees(graph).map(inverseRoot)) };
}

/** Learning with local and global consistency, of Zhou et al. (2004), as Bengio, Delalleau and Le Roux (2006) state it. */
export class LabelSpreading extends defineSemiSupervised({
  id: 'label-spreading',
  name: 'Label spreading',
  summary:
    'Spreads the labels over the normalised neighbour graph, and may overrule a wrong one. The fastest of the propagations.',
  problem: 'min ‖F − Y‖² + alpha/(1 − alpha) · tr(Fᵀ(I − S)F), with S = D^(−½) W D^(−½).',
  cost: PROPAGATION_COST,
  citation: PROPAGATION_CITATION,
  departures: ['The chapter calls S the normalised Laplacian, which is I − S.', INDUCTION_DEPARTURE],
  side: { graphs: 'optional' },
  options: {
    alpha: option.positive('How much a row takes from its neighbours rather than from its own label.', {
      below: 1,
      default: 0.9,
      grid: [0.8, 0.9, 0.99],
    }),
    classMass: { ...classMassOption, default: false },
    ...propagationOptions,
  },
  shape: graphScoresShape,
  // The factor 1 − alpha on Y is left out: it cancels when the rows are brought to sum 1.
  fit: (data, options, context) =>
    propagate(data, options, context, (graph, sources, rows) => ({
      ...spreadingSystem(graph, options.alpha),
      sources,
      rows,
    })),
}) {}
