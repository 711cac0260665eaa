import { classifiers } from '@twinfold/classification';
import { argMax, groupIndices, pick, TwinfoldError } from '@twinfold/core';
import {
  type AnyEstimator,
  type AnyEstimatorClass,
  type AnyModel,
  type Fit,
  type FitContext,
  type LabelledRows,
  loadModelWith,
  type OptionsOf,
  option,
  type Shape,
  stored,
  UNLABELLED,
} from '@twinfold/estimator';
import { findEstimator } from '@twinfold/estimator/internal';
import { type AnyMatrix, addScaled, asMatrix, DenseMatrix } from '@twinfold/linalg';
import * as v from 'valibot';
import { labelledRows, unlabelledRows } from '../core/classes.ts';
import { keepGivenLabels } from '../core/transduce.ts';
import * as learners from '../methods.ts';

const bases: readonly AnyEstimatorClass[] = [
  ...classifiers,
  ...Object.values(learners).filter(({ method }) => method.task === 'semi-supervised'),
];

export const wrapperOptions = {
  base: option.other(
    'The classifier that is refitted each round.',
    v.strictObject({ id: v.string(), options: v.optional(v.record(v.string(), v.unknown())) }),
    {
      expects: 'an object such as {"id": "svm", "options": {}}',
      default: { id: 'svm', options: {} },
    },
  ),
  selection: option.choice(
    '"balanced" keeps the labelled rows’ class shares; "top" ignores the class.',
    ['balanced', 'top'],
    { default: 'balanced', grid: ['balanced', 'top'] },
  ),
  perRound: option.integer('How many rows each view nominates per round.', {
    atLeast: 1,
    derived: 'a tenth of the unlabelled rows, shared among the views',
  }),
  threshold: option.number('The least lead, best score minus second best, that may be adopted.', {
    atLeast: 0,
    default: 0,
    grid: [0, 1, 2],
  }),
  maxIterations: option.integer('Cap on the rounds.', { atLeast: 0, default: 100 }),
};

type WrapperOptions = OptionsOf<typeof wrapperOptions>;

/** The wrapper's seed is the base's too, unless that has its own. */
export function baseOf({ base, seed }: WrapperOptions): AnyEstimator {
  return new (findEstimator(bases, base.id))({ seed, ...base.options });
}

/** A model for each view. Without `columns`, the view is all of them. */
type Committee = { columns?: Int32Array; model: AnyModel }[];

const viewOf = (X: AnyMatrix, columns?: Int32Array): AnyMatrix => (columns ? X.selectColumns(columns) : X);

function scoresOf(model: AnyModel, rows: AnyMatrix): DenseMatrix {
  if (!model.scores)
    throw new TwinfoldError(
      'invalid-option',
      `base must be a classifier with scores, which this ${model.method} is not.`,
    );
  return asMatrix(model.scores(rows)).toDense();
}

function meanScores(committee: Committee, query: AnyMatrix): DenseMatrix {
  const all = committee.map(({ columns, model }) => scoresOf(model, viewOf(query, columns)));
  const mean = new DenseMatrix(query.rows, all[0].columns);
  for (const { data } of all) addScaled(mean.data, data, 1 / all.length);
  return mean;
}

export const committeeShape: Shape<Committee> = {
  schema: v.pipe(
    v.array(
      v.object({
        columns: v.optional(stored.int32),
        model: v.pipe(
          v.unknown(),
          v.transform((file) => loadModelWith(bases, file)),
        ),
      }),
    ),
    v.nonEmpty(),
  ),
  scores: meanScores,
};

/** The positions that a view is surest of, each with its guess. A class's quota is undefined if the class is ignored. */
function nominate(
  scores: DenseMatrix,
  threshold: number,
  perRound: number,
  quotas?: number[],
): { position: number; guess: number }[] {
  const ranked = Array.from({ length: scores.rows }, (_, position) => {
    const [second, best] = scores.row(position).toSorted().slice(-2);
    return { position, guess: argMax(scores.row(position)), lead: best - second };
  })
    .filter(({ lead }) => lead >= threshold)
    .sort((a, b) => b.lead - a.lead);
  return quotas
    ? quotas.flatMap((quota, code) => ranked.filter(({ guess }) => guess === code).slice(0, quota))
    : ranked.slice(0, perRound);
}

/** Round by round, fits the base on each view's labelled rows and adopts the guesses on which no two views disagree. */
export async function adoptLabels(
  { X, codes, classes }: LabelledRows,
  views: (Int32Array | undefined)[],
  options: WrapperOptions,
  { monitor, report }: FitContext,
): Promise<Fit<Committee, { rounds: Int32Array }>> {
  const base = baseOf(options);
  const labels = codes.slice();
  const rounds = codes.map((code) => (code === UNLABELLED ? -1 : 0));
  const unlabelled = unlabelledRows(labels).length;
  const { perRound = Math.ceil(unlabelled / (10 * views.length)), threshold } = options;
  const quotaOf = ({ length }: Int32Array): number =>
    Math.max(1, Math.floor((perRound * length) / (X.rows - unlabelled) + 0.5));
  const quotas = options.selection === 'balanced' ? groupIndices(codes, classes.length).map(quotaOf) : undefined;
  const slices = views.map((columns) => viewOf(X, columns));

  for (let round = 1; ; round++) {
    const [known, open] = [labelledRows(labels), unlabelledRows(labels)];
    await monitor.checkpoint((1 - open.length / (unlabelled + 1)) ** 2);
    const committee: Committee = [];
    for (const [k, columns] of views.entries())
      committee.push({
        columns,
        model: await base.fit(slices[k].selectRows(known), pick(labels, known), { signal: monitor.signal }),
      });
    for (const { model } of committee) report.include(model.report);

    const guesses = new Map<number, number>();
    for (const [k, { model }] of round <= options.maxIterations ? committee.entries() : []) {
      for (const { position, guess } of nominate(
        scoresOf(model, slices[k].selectRows(open)),
        threshold,
        perRound,
        quotas,
      )) {
        guesses.set(open[position], (guesses.get(open[position]) ?? guess) === guess ? guess : UNLABELLED);
      }
    }
    const adopted = [...guesses].filter(([, guess]) => guess !== UNLABELLED);
    for (const [row, guess] of adopted) [labels[row], rounds[row]] = [guess, round];
    if (adopted.length > 0) continue;

    const trainingScores = meanScores(committee, X);
    return {
      state: committee,
      trainingScores,
      labels: keepGivenLabels(labels, trainingScores),
      details: { rounds },
    };
  }
}
