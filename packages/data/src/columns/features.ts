import { describeValue, TwinfoldError } from '@twinfold/core';
import { suggestName } from '@twinfold/core/internal';
import type { CsrMatrix } from '@twinfold/linalg';
import { LIMITS } from '../limits.ts';
import { type Column, cellText, columnNamed, findColumns, type Table } from '../table/table.ts';
import type { Categories } from './categories.ts';
import type { DateOrder } from './dates.ts';
import { identifierReason } from './identifiers.ts';
import { categoriesIn, countCells, datesIn, kindOf, numbersIn, type TypingOptions } from './typing.ts';

/** A column and what it is read as. The `sparse` feature is the table's whole sparse matrix. */
export interface Feature {
  readonly name: string;
  readonly kind: 'number' | 'date' | 'category' | 'text' | 'sparse';
  readonly dateOrder?: DateOrder;
}

/** A feature with its typed cells. */
export type FeatureValues = Feature &
  (
    | { readonly kind: 'number' | 'date'; readonly numbers: Float64Array }
    | ({ readonly kind: 'category' } & Categories)
    | { readonly kind: 'text'; readonly texts: readonly string[] }
    | { readonly kind: 'sparse'; readonly matrix: CsrMatrix }
  );

/** Columns are given by name, by position from 1, or as ranges. */
export interface FeatureOptions extends TypingOptions {
  /** Whether a table without features will do, as when graphs describe its rows. */
  allowNone?: boolean;
  ignore?: readonly string[];
  /** Used though they look like ids. */
  keep?: readonly string[];
  /** Read as categories though they hold numbers. */
  categorical?: readonly string[];
  /** Free text, to be split into words. */
  text?: readonly string[];
}

const SPARSE_NAME = 'sparse features';

/** Types every column but those `taken` (such as the target), and leaves out the ones that cannot help, with a note. */
export function chooseFeatures(
  table: Table,
  taken: readonly Column[],
  options: FeatureOptions = {},
): { features: FeatureValues[]; notes: string[] } {
  const [ignored, kept, categorical, text] = [options.ignore, options.keep, options.categorical, options.text].map(
    (references = []) => new Set(references.flatMap((reference) => findColumns(table, reference))),
  );
  const candidates = table.columns.filter((column) => !taken.includes(column) && !ignored.has(column));
  const notes: string[] = [];
  const features = candidates.flatMap((column): FeatureValues[] => {
    const { name } = column;
    if (text.has(column)) return [valuesOf(table, column, { name, kind: 'text' }, options)];
    const kind = categorical.has(column) ? 'category' : kindOf(column, options);
    const counts = countCells(column);
    const insisted = kept.has(column) || categorical.has(column) || (candidates.length === 1 && kind === 'number');
    const reason =
      counts.numbers + counts.words === 0 ? 'empty' : insisted ? undefined : identifierReason(table, column, kind);
    if (reason) {
      notes.push(
        `${describeValue(name)} left out (${reason}${/^(empty|free)/.test(reason) ? '' : '; --keep would use it'})`,
      );
      return [];
    }
    const values = valuesOf(table, column, { name, kind }, options);
    if (values.kind === 'category' && values.names.length > LIMITS.categories) {
      throw new TwinfoldError(
        'too-large',
        `Column ${describeValue(name)} has ${values.names.length} categories; the limit is ${LIMITS.categories}. Leave it out with --ignore, or read it with --text.`,
      );
    }
    return [values];
  });
  if (table.sparse) features.push({ name: SPARSE_NAME, kind: 'sparse', matrix: table.sparse });
  if (features.length > 0 || options.allowNone) return { features, notes };
  const hint =
    table.columns.length === 1
      ? 'Only one column was found; if there are more, set --separator'
      : notes.join('; ') || 'All are ignored';
  throw new TwinfoldError('invalid-input', `No column is left to learn from. ${hint}.`);
}

/** Reads known features from another table, by name and in any order. */
export function readFeatures(table: Table, features: readonly Feature[], options: TypingOptions = {}): FeatureValues[] {
  const byName = new Map(table.columns.map((column) => [column.name, column]));
  const lacking: string[] = [];
  const values = features.flatMap((feature): FeatureValues[] => {
    if (feature.kind === 'sparse' && table.sparse) return [{ ...feature, kind: 'sparse', matrix: table.sparse }];
    const column =
      feature.kind === 'sparse' ? undefined : (byName.get(feature.name) ?? columnNamed(table, feature.name));
    // The model's own categories settle the spellings.
    if (column) return [valuesOf(table, column, feature, { ...options, caseSensitive: true })];
    if (table.implicitZeros && /^x\d+$/.test(feature.name))
      return [{ ...feature, kind: 'number', numbers: new Float64Array(table.rowCount) }];
    lacking.push(feature.name);
    return [];
  });
  if (lacking.length === 0) return values;
  const wanted = new Set(features.map(({ name }) => name));
  const hint = suggestName(lacking[0], [...byName.keys()].filter((name) => !wanted.has(name)).slice(0, 1000));
  const listed =
    lacking.slice(0, 8).map(describeValue).join(', ') + (lacking.length > 8 ? ` and ${lacking.length - 8} more` : '');
  throw new TwinfoldError(
    'invalid-input',
    `The table lacks ${lacking.length > 1 ? 'the columns' : 'the column'} ${listed}, which the model needs.${hint}`,
  );
}

function valuesOf(
  table: Table,
  column: Column,
  { name, kind, dateOrder }: Feature,
  options: TypingOptions,
): FeatureValues {
  if (kind === 'category') return { name, kind, ...categoriesIn(column, options) };
  if (kind === 'text')
    return { name, kind, texts: Array.from(column.numbers, (_, row) => cellText(column, row) ?? '') };
  if (kind !== 'date') return { name, kind: 'number', numbers: numbersIn(table, column) };
  const { days, order } = datesIn(table, column, options.dateOrder ?? dateOrder);
  return { name, kind, numbers: days, dateOrder: order };
}
