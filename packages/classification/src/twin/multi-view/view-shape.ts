import { describeValue, TwinfoldError } from '@twinfold/core';
import {
  type BinaryShape,
  type Expansion,
  evaluateExpansion,
  expansionSchema,
  type Side,
  stored,
  type WholeProblem,
} from '@twinfold/estimator';
import { joinFunctions, readSide } from '@twinfold/estimator/internal';
import { type AnyMatrix, asMatrix, CsrMatrix, DenseMatrix, type MatrixInput } from '@twinfold/linalg';
import * as v from 'valibot';
import type { PlanePair } from '../core/planes.ts';

export const VIEW_NAMES = ['A', 'B'];

/** What one two-class problem learnt in one view, whose training set is `whole`. */
export interface ViewPart {
  readonly whole: WholeProblem;
  readonly planes: PlanePair;
  readonly collapsed: boolean;
}

interface StoredView {
  columns: Int32Array;
  planes: Expansion;
  /** For each two-class problem, whether this view learnt nothing. */
  collapsed: boolean[];
}

/** Where each view is in a query; an empty list marks a missing one. */
function locateViews(views: StoredView[], side: Side): readonly (readonly number[])[] {
  const given = side.views ?? views.map(({ columns }) => Array.from(columns));
  const fits = (view: StoredView, k: number): boolean =>
    Array.isArray(given[k]) && [0, view.columns.length].includes(given[k].length);
  if (given.length === 2 && views.every(fits) && given.some((columns) => columns.length > 0)) return given;
  throw new TwinfoldError(
    'invalid-input',
    `views is ${describeValue(given)}; it must be two lists, of ${views[0].columns.length} and ${views[1].columns.length} columns as in training. One of them may be empty.`,
  );
}

/** The input with 0 in every column that is not read, so that those may hold anything. */
function blankUnread(input: MatrixInput, read: Set<number>): MatrixInput {
  if (input instanceof CsrMatrix)
    return input.withValues(input.values.map((value, at) => (read.has(input.columnIndices[at]) ? value : 0)));
  if (Array.isArray(input)) {
    return input.map((row) =>
      Array.isArray(row) || ArrayBuffer.isView(row)
        ? Array.from(row as number[], (value, j) => (read.has(j) ? value : 0))
        : row,
    );
  }
  const matrix = input as DenseMatrix | undefined;
  if (typeof matrix?.get !== 'function') return input;
  return DenseMatrix.fromFunction(matrix.rows, matrix.columns, (i, j) => (read.has(j) ? matrix.get(i, j) : 0));
}

function readQuery(views: StoredView[], input: MatrixInput, side: Side, columns: number): AnyMatrix {
  const read = new Set(locateViews(views, side).flat());
  const query = asMatrix(blankUnread(input, read), 'The query');
  if (query.rows === 0) return new DenseMatrix(0, columns);
  readSide(side, query);
  const outside = [...read].find((column) => column >= query.columns);
  if (outside === undefined) return query;
  throw new TwinfoldError(
    'invalid-input',
    `The query has ${query.columns} columns, but a view reads column ${outside}. Say where the views are: predict(X, { views }).`,
  );
}

/** A pair of planes in each of two views. A row's distance from a class is the mean over the views present. */
export const viewPlanesShape: BinaryShape<ViewPart[], StoredView[]> = {
  rule: 'nearest',
  schema: v.pipe(
    v.array(v.object({ columns: stored.int32, planes: expansionSchema, collapsed: v.array(v.boolean()) })),
    v.length(2),
  ),
  readQuery,
  join: (parts, { side }) =>
    parts[0].map(({ whole }, k) => ({
      columns: Int32Array.from(side.views?.[k] ?? []),
      planes: joinFunctions(
        whole.kernel,
        whole.X,
        parts.flatMap((part) => part[k].planes),
      ),
      collapsed: parts.map((part) => part[k].collapsed),
    })),
  evaluate(views, query, side) {
    const present = locateViews(views, side).flatMap((columns, k) =>
      columns.length > 0
        ? [
            {
              ...views[k],
              name: VIEW_NAMES[k],
              values: evaluateExpansion(views[k].planes, query.selectColumns(columns)),
            },
          ]
        : [],
    );
    const usable = views[0].collapsed.map((_, part) => present.filter(({ collapsed }) => !collapsed[part]));
    if (usable.some((list) => list.length === 0)) {
      throw new TwinfoldError(
        'invalid-input',
        `View ${present[0].name} learnt nothing, so it cannot predict alone. Give the other view, or fit with more neighbors or less coupling.`,
      );
    }
    return DenseMatrix.fromFunction(query.rows, 2 * usable.length, (i, plane) => {
      const list = usable[plane >> 1];
      return list.reduce((total, { values }) => total + Math.abs(values.get(i, plane)), 0) / list.length;
    });
  },
};
