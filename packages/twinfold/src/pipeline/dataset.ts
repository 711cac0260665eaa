import { describeValue, TwinfoldError } from '@twinfold/core';
import {
  type Column,
  cellText,
  chooseFeatures,
  type FeatureOptions,
  type FeatureValues,
  findColumn,
  readTarget,
  type Table,
  type Target,
  tableOf,
} from '@twinfold/data';
import { findColumns } from '@twinfold/data/internal';
import type { Side } from '@twinfold/estimator';
import { asMatrix, CsrMatrix, DenseMatrix, type MatrixInput } from '@twinfold/linalg';

/** A table that `readTable` has read, a list of records or of rows, or a matrix. */
export type TableInput = Table | readonly object[] | MatrixInput;

/** The columns of the training table, by which a table without a header is understood later. */
export interface Source {
  readonly columns: string[];
  readonly named: boolean;
}

/** Typed columns with their roles, not yet scaled or encoded. It is plain data, and can travel to another thread. */
export interface Dataset {
  readonly rowCount: number;
  readonly features: FeatureValues[];
  readonly target?: Target;
  /** Its `views` list positions in `features`. */
  readonly side: Side;
  readonly taskColumn?: string;
  /** Rows of one group stay in one fold. */
  readonly groups?: string[];
  readonly source: Source;
  /** What was left out, and why. */
  readonly notes: string[];
}

export interface DatasetOptions extends FeatureOptions, Pick<Side, 'graphs' | 'mustLink' | 'cannotLink'> {
  /** By name or by position from 1; default the last column. `null` for none. */
  target?: string | null;
  /** By default, whichever the target looks like. */
  task?: Target['task'];
  /** The column that gives each row's task, for the multi-task methods. */
  taskColumn?: string;
  /** A column, such as a patient's id, whose rows must stay together in cross-validation. */
  groups?: string;
  /** Groups of columns, for the multi-view methods. */
  views?: readonly (readonly string[])[];
}

export function asTable(input: TableInput): Table {
  if ('dialect' in input) return input;
  if (Array.isArray(input)) return tableOf(input);
  const matrix = input instanceof DenseMatrix ? input : asMatrix(input as MatrixInput);
  if (matrix instanceof CsrMatrix) return { ...tableOf(Array.from({ length: matrix.rows }, () => [])), sparse: matrix };
  return tableOf(Array.from({ length: matrix.rows }, (_, i) => matrix.row(i)));
}

export function idsIn(table: Table, column: Column): string[] {
  return Array.from({ length: table.rowCount }, (_, row) => {
    const id = Number.isNaN(column.numbers[row]) ? cellText(column, row) : String(column.numbers[row]);
    if (id === null)
      throw new TwinfoldError(
        'invalid-input',
        `Column ${describeValue(column.name)} is blank in row ${row + 1}. Every row needs one.`,
      );
    return id;
  });
}

/** Gives each column of a table its role and its type. */
export function datasetOf(input: TableInput, options: DatasetOptions = {}): Dataset {
  const table = asTable(input);
  const named = (references: readonly string[] = []): Column[] =>
    references.flatMap((reference) => findColumns(table, reference));
  const taskColumn = options.taskColumn === undefined ? undefined : findColumn(table, options.taskColumn);
  const groupColumn = options.groups === undefined ? undefined : findColumn(table, options.groups);
  const otherwiseUsed = [taskColumn, groupColumn, ...named(options.ignore), ...named(options.text)];
  const targetColumn =
    options.target === undefined
      ? table.columns.findLast((column) => !otherwiseUsed.includes(column))
      : options.target === null
        ? undefined
        : findColumn(table, options.target);
  const target =
    targetColumn &&
    readTarget(table, targetColumn, { ...options, categorical: named(options.categorical).includes(targetColumn) });
  const { features, notes } = chooseFeatures(
    table,
    [targetColumn, taskColumn, groupColumn].filter((column) => column !== undefined),
    { allowNone: Boolean(options.graphs?.length), ...options },
  );
  const views = options.views?.map((view) =>
    named(view).map(({ name }) => {
      const position = features.findIndex((feature) => feature.name === name);
      if (position < 0)
        throw new TwinfoldError(
          'invalid-option',
          `A view lists ${describeValue(name)}, which is not a feature: it is the target, or was left out.`,
        );
      return position;
    }),
  );
  const { graphs, mustLink, cannotLink } = options;
  return {
    rowCount: table.rowCount,
    features,
    target,
    side: { views, tasks: taskColumn && idsIn(table, taskColumn), graphs, mustLink, cannotLink },
    taskColumn: taskColumn?.name,
    groups: groupColumn && idsIn(table, groupColumn),
    source: { columns: table.columns.map(({ name }) => name), named: table.named },
    notes,
  };
}

/** The target, for work that cannot do without one. */
export function targetOf({ target }: Dataset): Target {
  if (target) return target;
  throw new TwinfoldError('invalid-input', 'The data has no target column to learn.');
}
