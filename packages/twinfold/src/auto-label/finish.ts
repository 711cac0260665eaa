// From the blend's scores to answers: probabilities of classes, or values.
import { indicesWhere, mean, pick, Random } from '@twinfold/core';
import { type Fit, type FitContext, type LabelledRows, type Shape, stored, type ValuedRows } from '@twinfold/estimator';
import { DenseMatrix } from '@twinfold/linalg';
import { classShares, oneHot } from '@twinfold/semi-supervised/internal';
import * as v from 'valibot';
import { blendCandidates, type Outcome } from './policy.ts';
import { errorRate, fitSlope, shareShift, skillOf, softmax } from './probabilities.ts';
import { blendSchema, blendValues } from './terms.ts';

export interface AutoLabelDetails {
  /** The weight of each family of models in the blend. */
  families: Outcome['families'];
  /** Whether the unlabelled rows improved on ordinary supervised models. Absent, like the errors, if no label could be held out. */
  gain?: boolean;
  /** On held-out labels: the share that is wrong or, for numbers, the root mean squared error. */
  estimatedError?: number;
  supervisedError?: number;
  judgedRows: Int32Array;
  /** For numbers: the held-out error on each of those rows. */
  residuals?: Float64Array;
}

const schema = v.object({
  blend: blendSchema,
  /** The blend's scores times `slope`, plus `shifts`, are log-odds; for numbers, the last of them is the value. */
  slope: v.number(),
  shifts: stored.float64,
  /** The share of the probability that is spread evenly over the classes. */
  doubt: v.pipe(v.number(), v.minValue(0), v.maxValue(1)),
});
type State = v.InferOutput<typeof schema>;

const LEAST_LOG = -700;
/** Narrower than a candidate's: the members of a blend were brought to the usual slope already. */
const SLOPE_PRIOR_WIDTH = 0.25;

/** Few labels place a boundary loosely, and a model that errs often also errs far from it. */
const doubtOf = (skill: number, judged: number): number => (1.1 * (1 - skill)) / Math.sqrt(Math.max(10, judged));

function logProbabilities({ slope, shifts, doubt }: State, scores: DenseMatrix): DenseMatrix {
  const logs = softmax(
    DenseMatrix.fromFunction(scores.rows, scores.columns, (i, k) => slope * scores.get(i, k) + shifts[k]),
  );
  for (let at = 0; at < logs.data.length; at++)
    logs.data[at] = Math.max(LEAST_LOG, Math.log((1 - doubt) * logs.data[at] + doubt / logs.columns));
  return logs;
}

const valuesOf = ({ slope, shifts }: State, scores: DenseMatrix): Float64Array =>
  scores.column(1).map((share) => slope * share + shifts[1]);

export const autoLabelShape: Shape<State> = {
  schema,
  scores: (state, query) => logProbabilities(state, blendValues(state.blend, query)),
  values: (state, query) => valuesOf(state, blendValues(state.blend, query)),
};

function describe(
  outcome: Outcome,
  errorOf: (scores: DenseMatrix) => number,
  { report }: FitContext,
): AutoLabelDetails {
  const { families, judgedRows } = outcome;
  if (judgedRows.length === 0) {
    report.warn(
      'With one label per class no model can be tested: the answers and their confidence are guesses. Label a few more rows.',
    );
    return { families, judgedRows };
  }
  if (judgedRows.length < 20)
    report.warn(
      `With only ${judgedRows.length} labels to test on, the estimated error is rough and the confidence too high. Label more rows.`,
    );
  const [estimatedError, supervisedError] = [errorOf(outcome.heldOut), errorOf(outcome.supervised)];
  const gain = outcome.beatsSupervised && estimatedError <= supervisedError && (families.base ?? 0) < 0.9;
  return { families, gain, estimatedError, supervisedError, judgedRows };
}

export async function fitClasses(
  data: LabelledRows,
  seed: number,
  context: FitContext,
): Promise<Fit<State, AutoLabelDetails>> {
  const { X, codes, classes } = data;
  const targetsOf = (rows: Int32Array): DenseMatrix => oneHot({ codes: pick(codes, rows), classes });
  const outcome = await blendCandidates({ X, codes, classCount: classes.length, targetsOf, seed }, context);
  const Y = targetsOf(outcome.judgedRows);
  const details = describe(outcome, (scores) => errorRate(scores, Y), context);
  const slope = fitSlope(outcome.heldOut, Y, SLOPE_PRIOR_WIDTH);
  const blank = indicesWhere(codes, (code) => code < 0);
  const sample = softmax(outcome.values.selectRows(pick(blank, new Random(seed).sample(blank.length, 20_000))), slope);
  const skill = skillOf(details.estimatedError ?? 1, classShares(data));
  const state = {
    blend: outcome.blend,
    slope,
    shifts: shareShift(sample, softmax(outcome.heldOut, slope), skill),
    doubt: doubtOf(skill, Y.rows),
  };
  const trainingScores = logProbabilities(state, outcome.values);
  for (const row of indicesWhere(codes, (code) => code >= 0)) trainingScores.row(row).fill(LEAST_LOG)[codes[row]] = 0;
  return { state, details, trainingScores };
}

/** A number is learnt as a soft choice between the least and the largest that were given. */
export async function fitNumbers(
  { X, targets }: ValuedRows,
  seed: number,
  context: FitContext,
): Promise<Fit<State, AutoLabelDetails>> {
  const given = targets.filter((target) => !Number.isNaN(target)).sort();
  const [least, span] = [given[0], given[given.length - 1] - given[0]];
  const targetsOf = (rows: Int32Array): DenseMatrix =>
    DenseMatrix.fromFunction(rows.length, 2, (i, k) => Math.abs(1 - k - (targets[rows[i]] - least) / (span || 1)));
  const codes = Int32Array.from(targets, (target) => (Number.isNaN(target) ? -1 : 0));
  const outcome = await blendCandidates({ X, codes, classCount: 1, targetsOf, seed }, context);
  const state = { blend: outcome.blend, slope: span, shifts: Float64Array.of(0, least), doubt: 0 };
  const residualsOf = (scores: DenseMatrix): Float64Array =>
    valuesOf(state, scores).map((value, i) => value - targets[outcome.judgedRows[i]]);
  const details = describe(
    outcome,
    (scores) => Math.sqrt(mean(residualsOf(scores).map((residual) => residual ** 2))),
    context,
  );
  return {
    state,
    details: { ...details, residuals: residualsOf(outcome.heldOut) },
    trainingValues: valuesOf(state, outcome.values).map((value, row) => (codes[row] < 0 ? value : targets[row])),
  };
}
