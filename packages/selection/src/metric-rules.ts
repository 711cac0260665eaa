// Choosing among models with unlabelled rows: Schuurmans, Southey, Wilkinson and Guo, "Metric-based approaches for
// semi-supervised regression and classification", 2006. A model that behaves differently on the unlabelled rows than on
// the labelled ones has a training error that cannot be trusted.
import { argMax, TwinfoldError } from '@twinfold/core';
import type { Label } from '@twinfold/estimator';

/** What one model, fitted on all the labelled rows, predicts for them and for the unlabelled rows. */
export interface CandidatePredictions {
  readonly labeled: ArrayLike<Label>;
  readonly unlabeled: ArrayLike<Label>;
}

export interface MetricRuleOptions {
  /**
   * Distances are root mean squares for `regression`, and the share of rows that disagree for `classification`, where
   * the rules work poorly. By default, `classification` if y holds text.
   */
  readonly task?: 'regression' | 'classification';
}

export interface MetricChoice {
  /** The candidate chosen. */
  readonly index: number;
  /** Each candidate's training error; ∞ for one that was dropped because a prediction is not finite. */
  readonly errors: number[];
}

/**
 * TRI: the last candidate whose distance from every simpler one, on the unlabelled rows, is at most the sum of their
 * training errors. Candidates go from simple to complex. It often underfits: prefer `chooseByAdj`.
 */
export function chooseByTri(
  y: ArrayLike<Label>,
  candidates: readonly CandidatePredictions[],
  options: MetricRuleOptions = {},
): MetricChoice & { readonly passes: boolean[] } {
  const { errors, simplerThan, between } = measure(y, candidates, options);
  const passes = errors.map(
    (error, j) =>
      error < Infinity && simplerThan(j).every((k) => between(k, j, 'unlabeled') <= (1 + 1e-12) * (errors[k] + error)),
  );
  return { index: passes.lastIndexOf(true), errors, passes };
}

/**
 * ADJ: the least training error, once each is multiplied by the largest ratio of the distance from a simpler candidate
 * on the unlabelled rows to that on the labelled ones. Candidates go from simple to complex.
 */
export function chooseByAdj(
  y: ArrayLike<Label>,
  candidates: readonly CandidatePredictions[],
  options: MetricRuleOptions = {},
): MetricChoice & { readonly adjustedErrors: number[] } {
  const { errors, simplerThan, between } = measure(y, candidates, options);
  const adjustedErrors = errors.map((error, j) => {
    const simpler = simplerThan(j);
    if (simpler.length === 0 || error === Infinity) return error;
    // No factor could penalise a model that interpolates.
    if (error <= 1e-9 * errors[simpler[0]]) return Infinity;
    const ratios = simpler.map((k) => {
      const [off, on] = [between(k, j, 'unlabeled'), between(k, j, 'labeled')];
      return off === on ? 1 : off / on;
    });
    return error * Math.max(...ratios);
  });
  return { index: argMax(adjustedErrors.map((error) => -error)), errors, adjustedErrors };
}

interface Measured {
  errors: number[];
  simplerThan(index: number): number[];
  between(first: number, second: number, rows: keyof CandidatePredictions): number;
}

function measure(
  y: ArrayLike<Label>,
  candidates: readonly CandidatePredictions[],
  { task = typeof y[0] === 'string' ? 'classification' : 'regression' }: MetricRuleOptions,
): Measured {
  const refuse = (message: string): TwinfoldError => new TwinfoldError('invalid-input', message);
  if (task !== 'regression' && task !== 'classification')
    throw new TwinfoldError('invalid-option', `task must be "regression" or "classification", not "${task}".`);
  const usable = (value: Label): boolean =>
    Number.isFinite(value) || (task === 'classification' && typeof value === 'string');
  if (y.length === 0 || !Array.from(y).every(usable))
    throw refuse('y must hold the targets of the labelled rows alone: at least one, and none missing.');
  if (candidates.length === 0) throw refuse('There is no candidate to choose from.');
  const unlabelled = candidates[0].unlabeled.length;
  if (unlabelled === 0) throw refuse('TRI and ADJ need predictions on unlabelled rows. Without any, cross-validate.');
  const distance = (a: ArrayLike<Label>, b: ArrayLike<Label>): number => {
    let total = 0;
    for (let i = 0; i < a.length; i++)
      total += task === 'regression' ? (Number(a[i]) - Number(b[i])) ** 2 : Number(a[i] !== b[i]);
    return task === 'regression' ? Math.sqrt(total / a.length) : total / a.length;
  };
  const errors = candidates.map(({ labeled, unlabeled }, index) => {
    if (labeled.length !== y.length || unlabeled.length !== unlabelled)
      throw refuse(
        `Candidate ${index} has ${labeled.length} labelled and ${unlabeled.length} unlabelled predictions, not ${y.length} and ${unlabelled}.`,
      );
    return [labeled, unlabeled].every((values) => Array.from(values).every(usable)) ? distance(labeled, y) : Infinity;
  });
  const kept = [...errors.keys()].filter((index) => errors[index] < Infinity);
  if (kept.length === 0) throw refuse('Every candidate has a prediction that is not finite.');
  return {
    errors,
    simplerThan: (index) => kept.filter((other) => other < index),
    between: (first, second, rows) => distance(candidates[first][rows], candidates[second][rows]),
  };
}
