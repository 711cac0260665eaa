import { FitCache, groupIndices, indicesWhere, pick, Random, sum } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import { type AnyMatrix, concatenate, type DenseMatrix } from '@twinfold/linalg';
import type { Candidate, Family, Lesson } from './candidate.ts';
import { spreadingCandidates, wholeGraphCandidate } from './graph-candidates.ts';
import { baggedKernels, deformedKernels, plainKernels, ridgeCandidates } from './kernel-candidates.ts';
import { mergeShares, type Share, valuesOnTable } from './merge.ts';
import type { Blend } from './terms.ts';
import { project, type View, viewsOf } from './views.ts';
import { type Entry, enter, type Jury, judge, lossFloor, type Verdict } from './weights.ts';

const POOL_ROWS = 2000;
const MOST_POOL_LABELS = 1000;
const MOST_LABELS = 4000;
/** Past this many rows the whole graph is built only if the pool's graph came near the best candidate. */
const MOST_ROWS_ON_SPEC = 20_000;
const NEGLIGIBLE_WEIGHT = 1e-3;
const CANDIDATES_PER_VIEW = 95;

export interface Problem {
  readonly X: AnyMatrix;
  /** Each row's class, or negative if it is blank. A numeric target has the one class 0. */
  readonly codes: Int32Array;
  /** 1 for a numeric target. */
  readonly classCount: number;
  targetsOf(rows: Int32Array): DenseMatrix;
  readonly seed: number;
}

export interface Outcome extends Verdict {
  readonly blend: Blend;
  /** On the training rows. */
  readonly values: DenseMatrix;
  /** The rows that `heldOut` and `supervised` are about. */
  readonly judgedRows: Int32Array;
  readonly families: Partial<Record<Family, number>>;
}

/** The labelled rows in the order in which they are used: at random, but two of each class first. */
function labelOrder({ codes, classCount }: Problem, random: Random): Int32Array {
  const groups = groupIndices(codes, classCount).map((rows) => random.shuffle(rows));
  const rest = random.shuffle(
    concatenate(
      Int32Array,
      groups.map((rows) => rows.subarray(2)),
    ),
  );
  return concatenate(Int32Array, [...groups.map((rows) => rows.subarray(0, 2)), rest]);
}

async function* candidatesOf(lesson: Lesson, plainOnly: boolean): AsyncGenerator<Candidate> {
  for (const kernels of plainOnly ? [plainKernels] : [plainKernels, baggedKernels, deformedKernels])
    for await (const kernel of kernels(lesson)) yield* await ridgeCandidates(kernel, lesson);
  if (!plainOnly) yield* spreadingCandidates(lesson);
}

/** The view in which to try the whole graph, if any. */
function viewForWholeGraph(entries: readonly Entry[], jury: Jury, rows: number): View | undefined {
  const best = (list: readonly Entry[]): Entry =>
    list.reduce((least, entry) => (entry.total < least.total ? entry : least));
  const graphs = entries.filter(({ candidate }) => candidate.family === 'spreading');
  const floor = lossFloor(jury) * jury.judged.length;
  const leader = best(graphs.length > 0 ? graphs : entries);
  const promising = rows <= MOST_ROWS_ON_SPEC || leader.total + floor < 1.5 * (best(entries).total + floor);
  return promising ? leader.candidate.view : undefined;
}

/** Fits many cheap candidates on a pool of the rows, judges each on labels that it did not see, and blends the best. */
export async function blendCandidates(problem: Problem, context: FitContext): Promise<Outcome> {
  const { X, codes, classCount, targetsOf, seed } = problem;
  const { monitor, report } = context;
  const random = new Random(seed);
  const order = labelOrder(problem, random);
  const manyLabels = order.length > MOST_POOL_LABELS;
  const shown = order.slice(0, MOST_POOL_LABELS).sort();
  const blank = indicesWhere(codes, (code) => code < 0);
  const pool = concatenate(Int32Array, [
    shown,
    pick(blank, random.sample(blank.length, POOL_ROWS - shown.length)),
  ]).sort();
  // What is cached reads no label, but the labels decide which rows a smaller pool holds.
  const cache = pool.length === X.rows ? context.cache : new FitCache();
  const views = await cache.remember('views', () => viewsOf(X.selectRows(pool), monitor.part(0, 0.05)));

  const numeric = classCount === 1;
  const Y = targetsOf(shown);
  const sizes = groupIndices(pick(codes, shown), classCount).map((rows) => rows.length);
  const judged = indicesWhere(shown, (row) => sizes[codes[row]] > 1);
  const jury = { judged, Y: Y.selectRows(judged), numeric, most: manyLabels ? 5 : 60 };
  const lessonOf = (view: View): Lesson => ({
    ...context,
    monitor: monitor.part(0, 0),
    cache: cache.scope(view.name),
    view,
    labelled: shown.map((row) => pool.indexOf(row)),
    Y,
    // Numbers may be nearly free of noise.
    ridges: numeric ? [0.001, 0.03, 1] : [0.03, 0.3, 3],
    seed,
  });
  const large = pool.length + order.length - shown.length < X.rows;
  const comparing = monitor.part(0.05, large ? 0.3 : 0.9, 'Comparing models');
  const entries: Entry[] = [];
  for (const view of views) {
    for await (const candidate of candidatesOf(lessonOf(view), manyLabels)) {
      entries.push(enter(candidate, jury));
      await comparing.checkpoint(entries.length / (views.length * CANDIDATES_PER_VIEW));
    }
  }
  const graphView = large && judged.length > 0 && viewForWholeGraph(entries, jury, X.rows);
  if (graphView) {
    const rows = order.slice(MOST_POOL_LABELS);
    const lesson = {
      ...lessonOf(graphView),
      cache: new FitCache(),
      monitor: monitor.part(0.3, 0.8, 'Trying the whole graph'),
    };
    entries.push(
      enter(await wholeGraphCandidate({ X, judged: shown, others: { rows, Y: targetsOf(rows) } }, lesson), jury),
    );
  }
  const verdict = await judge(entries, jury, monitor);

  const used = order.slice(0, MOST_LABELS).sort();
  if (used.length < order.length)
    report.warn(
      `The kernel models use ${MOST_LABELS} of the ${order.length} labels. With so many, \`twinfold train\` may do better.`,
    );
  const labelled = new Map(views.map((view) => [view, project(view.projection, X.selectRows(used))]));
  const labelledIn = (view: View): DenseMatrix => labelled.get(view) as DenseMatrix;
  const kept = verdict.weights.map((weight) => (weight > NEGLIGIBLE_WEIGHT ? weight : 0));
  const shares: Share[] = [];
  const families: Outcome['families'] = {};
  for (const c of indicesWhere(kept, Boolean)) {
    const [{ candidate, gain }, weight] = [entries[c], kept[c] / sum(kept)];
    const { view, family } = candidate;
    const fitted = await candidate.fit(manyLabels ? { coordinates: labelledIn(view), Y: targetsOf(used) } : undefined);
    shares.push({ ...fitted, view, factor: weight * gain });
    families[family] = (families[family] ?? 0) + weight;
  }
  const values = await valuesOnTable(X, pool, shares, labelledIn, monitor.part(large ? 0.8 : 0.9, 1, 'Labelling'));
  return { ...verdict, blend: mergeShares(shares, labelledIn), values, judgedRows: pick(shown, judged), families };
}
