import type { Column, Table } from '../table/table.ts';
import { countCells } from './typing.ts';

const ID_NAME =
  /^(?:id|#|no\.?|nr\.?|index|idx|row|row ?(?:no\.?|number|id|names?)|unnamed: 0|key|uuid|.*[ _.-]id|id[ _.-].*)$/i;
const LEAST_ROWS = 10;

/** Why a column only names its rows, and so must not be learnt from; undefined if it may be. */
export function identifierReason(
  table: Table,
  column: Column,
  kind: 'number' | 'date' | 'category',
): string | undefined {
  const { numbers, words, name } = column;
  const rows = table.rowCount;
  const namedLikeOne = ID_NAME.test(name) || /[a-z](Id|ID)$/.test(name);
  if (
    kind === 'category' &&
    !column.declared &&
    words.length > 0.9 * countCells(column).words &&
    (namedLikeOne || words.length >= 2 * LEAST_ROWS)
  ) {
    const prose =
      words.slice(0, 100).filter((word) => word.split(' ').length > 3).length > Math.min(100, words.length) / 2;
    return prose ? 'free text; --text would use its words' : 'an id';
  }
  if (kind !== 'number' || column.codes || !numbers.every(Number.isInteger)) return undefined;
  const first = table.columns[0] === column;
  const countsRows = rows >= LEAST_ROWS && numbers.every((value, row) => value === numbers[0] + row);
  if (countsRows && (first || namedLikeOne || numbers[0] <= 1)) return 'row numbers';
  const unnamed = first && (!table.named || table.header[0].trim() === '');
  const sample = numbers.subarray(0, 100_000);
  if (!(namedLikeOne || unnamed) || new Set(sample).size <= 0.9 * sample.length) return undefined;
  return namedLikeOne || table.named || (rows >= 5 * LEAST_ROWS && sample.every((value) => value >= 10_000))
    ? 'an id'
    : undefined;
}
