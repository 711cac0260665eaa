import { describeValue, pick, TwinfoldError } from '@twinfold/core';
import { suggestName } from '@twinfold/core/internal';
import type { Label } from './labels.ts';

/** What some methods take besides X and y. A method ignores what it has no use for. */
export interface Side {
  /** A task id for each row. */
  readonly tasks?: readonly Label[];
  /** Lists of column indices. */
  readonly views?: readonly (readonly number[])[];
  /** Pairs [i, j] of row indices. */
  readonly mustLink?: readonly (readonly number[])[];
  readonly cannotLink?: readonly (readonly number[])[];
  /** Graphs on the rows, each a list of undirected edges [i, j, weight]. */
  readonly graphs?: readonly (readonly (readonly number[])[])[];
}

const NAMES = ['tasks', 'views', 'mustLink', 'cannotLink', 'graphs'];

function eachOf(path: string, list: unknown, check: (entry: unknown, path: string) => void): void {
  if (!Array.isArray(list)) refuse(path, list, 'a list');
  for (let k = 0; k < list.length; k++) check(list[k], `${path}[${k}]`);
}

function refuse(path: string, value: unknown, expected: string): never {
  throw new TwinfoldError('invalid-input', `${path} is ${describeValue(value)}; it must be ${expected}.`);
}

const isIndex = (value: unknown, count: number): boolean =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) < count;

export function readSide(given: object, { rows, columns }: { rows: number; columns: number }): Side {
  const unknown = Object.keys(given).find((name) => !NAMES.includes(name));
  if (unknown !== undefined) {
    const hint = suggestName(unknown, [...NAMES, 'signal', 'onProgress']);
    throw new TwinfoldError(
      'invalid-input',
      `There is no side information called ${describeValue(unknown)}.${hint} There are ${NAMES.join(', ')}.`,
    );
  }
  const side: Side = given;
  const tasks = ArrayBuffer.isView(side.tasks) ? Array.from(side.tasks) : side.tasks;
  eachOf(
    'tasks',
    tasks ?? [],
    (task, path) => typeof task === 'string' || Number.isFinite(task) || refuse(path, task, 'a string or a number'),
  );
  if (tasks && tasks.length !== rows)
    throw new TwinfoldError(
      'invalid-input',
      `tasks has ${tasks.length} entries for ${rows} rows. Give one for each row.`,
    );
  eachOf('views', side.views ?? [], (view, viewPath) =>
    eachOf(
      viewPath,
      view,
      (column, path) => isIndex(column, columns) || refuse(path, column, `a column index from 0 to ${columns - 1}`),
    ),
  );
  const joinsRows = (entry: unknown, length: number): entry is number[] =>
    Array.isArray(entry) && entry.length === length && isIndex(entry[0], rows) && isIndex(entry[1], rows);
  for (const name of ['mustLink', 'cannotLink'] as const) {
    eachOf(
      name,
      side[name] ?? [],
      (pair, path) => joinsRows(pair, 2) || refuse(path, pair, `a pair of row indices from 0 to ${rows - 1}`),
    );
  }
  eachOf('graphs', side.graphs ?? [], (graph, graphPath) =>
    eachOf(graphPath, graph, (edge, path) => {
      if (joinsRows(edge, 3) && Number.isFinite(edge[2]) && edge[2] >= 0) return;
      refuse(path, edge, `[i, j, weight], with row indices from 0 to ${rows - 1} and a weight that is not negative`);
    }),
  );
  return { ...side, tasks };
}

/** The side information of a subset of the rows, renumbered. Pairs and edges that leave the subset are dropped. */
export function selectSide(side: Side, rows: ArrayLike<number>): Side {
  let positions: Map<number, number> | undefined;
  const renumber = (links: readonly (readonly number[])[]): number[][] => {
    positions ??= new Map(Array.from(rows, (row, position) => [row, position]));
    return links.flatMap(([i, j, ...weight]) => {
      const [from, to] = [positions?.get(i), positions?.get(j)];
      return from === undefined || to === undefined ? [] : [[from, to, ...weight]];
    });
  };
  return {
    views: side.views,
    tasks: side.tasks && pick(side.tasks, rows),
    mustLink: side.mustLink && renumber(side.mustLink),
    cannotLink: side.cannotLink && renumber(side.cannotLink),
    graphs: side.graphs?.map(renumber),
  };
}
