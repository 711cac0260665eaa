import { describeValue, TwinfoldError } from '@twinfold/core';
import type { Target } from '@twinfold/data';
import type { AnyOptions, Method } from '@twinfold/estimator';
import { declaredGrid } from '@twinfold/estimator/internal';
import { scaleGamma } from '@twinfold/kernels';
import { type AnyMatrix, CsrMatrix } from '@twinfold/linalg';
import type { Candidate, Grid } from '@twinfold/selection';
import { expandGrid, sampleCandidates } from '@twinfold/selection/internal';
import { create, describeMethod, methods } from '../catalog.ts';
import type { Dataset } from '../pipeline/dataset.ts';

export interface CandidateOptions {
  /** By default a few methods compete. */
  method?: string;
  /** Options that stay fixed. */
  options?: AnyOptions;
  /** Replaces the grid that the method declares. */
  grid?: Grid;
  /** False keeps every option at its default. */
  tune?: boolean;
  seed?: number;
}

/** A full kernel basis costs rows³, so past this many rows a sample of them is the basis. */
const MOST_FULL_BASIS_ROWS = 1000;
/** SMO costs about rows². */
const MOST_SMO_ROWS = 60_000;
const MOST_TWIN_CLASSES = 12;
/** A declared grid with more points than this is sampled. */
const MOST_DECLARED_POINTS = 64;

interface Contender {
  method: string;
  options?: AnyOptions;
  grid: Grid;
}

/** The methods that compete when none is named. On a tie the earlier wins. */
function contenders({ task, y }: Target, X: AnyMatrix, rows: number, { views, tasks }: Dataset['side']): Contender[] {
  const gammas = (...factors: number[]): number[] =>
    factors.map((factor) => Number((factor * scaleGamma(X)).toPrecision(3)));
  const declared = (method: string): Contender => ({ method, grid: declaredGrid(describeMethod(method).options, X) });
  if (task === 'regression') {
    const linear = { method: 'svr', options: { kernel: 'linear' }, grid: { c: [0.01, 0.1] } };
    return [
      { method: 'svr', grid: { c: [0.3, 1, 3, 10, 30], gamma: gammas(1 / 16, 0.25, 1, 4) } },
      linear,
      { method: 'tpisvr', grid: { nu: [0.1, 0.3], gamma: gammas(0.25, 1) } },
    ];
  }
  if (views) return [declared('mpwtsvm')];
  if (tasks) return [declared('mtnpsvm')];
  const wide = X instanceof CsrMatrix || X.columns > 1000;
  // A kernel twin pays for its whole basis in every pair of classes, where SMO pays only for the pair's rows.
  const manyPairs = new Set(y).size > MOST_TWIN_CLASSES && rows > MOST_FULL_BASIS_ROWS && rows <= MOST_SMO_ROWS;
  const all: (Contender | false)[] = [
    !manyPairs && { method: 'tbsvm', grid: { c1: [0.3, 1], c3: [0.01, 0.1, 1], gamma: gammas(0.25, 1, 4) } },
    (!wide || rows <= 5000) && {
      method: 'tbsvm',
      options: { kernel: 'linear' },
      grid: { c1: [0.3, 1], c3: [0.1, 10] },
    },
    !manyPairs && { method: 'lstsvm', grid: { ridge: [0.01, 0.1, 1], gamma: gammas(0.25, 1, 4) } },
    rows <= MOST_SMO_ROWS && { method: 'svm', grid: { c: [0.3, 1, 10, 100], gamma: gammas(1 / 16, 0.25, 1, 4) } },
  ];
  return all.filter((contender) => contender !== false);
}

/** Options that follow from the data rather than from a search. */
function impliedOptions(
  { options, task }: Method,
  target: Target,
  rows: number,
  given: AnyOptions,
  seed?: number,
): AnyOptions {
  const implied: Record<string, unknown> = seed === undefined ? {} : { seed };
  if (task === 'semi-supervised' && options.task) implied.task = target.task;
  const kernel = given.kernel ?? options.kernel?.default ?? 'linear';
  if (options.basis?.default === 'full' && kernel !== 'linear' && rows > MOST_FULL_BASIS_ROWS) {
    implied.basis = Math.max(20, Math.min(rows > 5000 ? 500 : 300, Math.floor(1e8 / rows)));
  }
  return implied;
}

export function requireSuitable({ id, task, side }: Method, dataset: Dataset, target: Target): void {
  const refuse = (message: string): never => {
    throw new TwinfoldError('invalid-option', message);
  };
  if (task === 'clustering' || task === 'embedding')
    refuse(`${id} learns no target. Use ${task === 'clustering' ? 'cluster' : 'embed'}.`);
  if (task !== 'semi-supervised' && task !== target.task) {
    const others = methods.filter((method) => method.task === target.task).map((method) => method.id);
    refuse(
      `${id} does ${task}, but the target ${describeValue(target.name)} is read for ${target.task}. Set --task ${task}, or use one of ${others.join(', ')}.`,
    );
  }
  if (side?.views === 'required' && !dataset.side.views)
    refuse(`${id} needs groups of columns. Give them with --views.`);
}

/** An option that is declared in multiples of the row count means the same on a share of the rows only if scaled with them. */
export function forRowShare(method: string, options: AnyOptions, share: number): AnyOptions {
  const declared = describeMethod(method).options;
  return Object.fromEntries(
    Object.entries(options).map(([name, value]) => [
      name,
      declared[name]?.gridUnit?.name === 'n' && typeof value === 'number' ? value * share : value,
    ]),
  );
}

/** What a search should try. `X` is a sample of the encoded rows, and `rows` how many the final fit will have. */
export function candidatesFor(
  dataset: Dataset,
  target: Target,
  X: AnyMatrix,
  rows: number,
  { method, options = {}, grid, tune = true, seed }: CandidateOptions,
): Candidate[] {
  const named = [...Object.keys(options), ...Object.keys(grid ?? {})];
  const takesAll = (id: string): boolean => named.every((name) => Object.hasOwn(describeMethod(id).options, name));
  let field: Contender[];
  if (method === undefined) {
    const usual = contenders(target, X, rows, dataset.side);
    const fitting = usual.filter(
      (contender) =>
        takesAll(contender.method) &&
        (options.kernel ?? contender.options?.kernel) === (contender.options?.kernel ?? options.kernel),
    );
    field = (fitting.length > 0 ? fitting : usual.slice(0, 1)).slice(0, tune ? undefined : 1);
  } else {
    const declared = Object.entries(declaredGrid(describeMethod(method).options, X, options));
    const forAllRows = declared.map(([name, values]) => [
      name,
      values.map((value) => forRowShare(method, { [name]: value }, rows / X.rows)[name]),
    ]);
    field = [{ method, grid: Object.fromEntries(forAllRows) }];
  }

  const candidates = field.flatMap((contender) => {
    const declaration = describeMethod(contender.method);
    requireSuitable(declaration, dataset, target);
    const given = { ...contender.options, ...options };
    const fixed = { ...impliedOptions(declaration, target, rows, given, seed), ...given };
    const open = Object.entries(contender.grid).filter(
      ([name]) => given[name] === undefined && !(name === 'gamma' && given.kernel === 'linear'),
    );
    create(contender.method, fixed);
    const points = expandGrid(grid ?? (tune ? Object.fromEntries(open) : {}), fixed).map((point) => ({
      method: contender.method,
      options: point,
    }));
    if (grid) for (const point of points) create(point.method, point.options);
    return grid ? points : sampleCandidates(points, MOST_DECLARED_POINTS, seed ?? 0);
  });
  return [...new Map(candidates.map((candidate) => [JSON.stringify(candidate), candidate])).values()];
}
