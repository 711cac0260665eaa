import { describeValue, TwinfoldError } from '@twinfold/core';
import { type Column, describeCell, type Table } from '../table/table.ts';
import { type Categories, categoriesOf, mergeSpellings } from './categories.ts';
import { type DateOrder, readDate } from './dates.ts';

export interface TypingOptions {
  /** Settles dates such as 01/02/2024, where the column does not. */
  dateOrder?: DateOrder;
  /** Keeps apart the categories that differ only in case. */
  caseSensitive?: boolean;
  warn?(message: string): void;
}

export function countCells({ numbers, codes }: Column): { numbers: number; words: number } {
  const counts = { numbers: 0, words: 0 };
  for (let row = 0; row < numbers.length; row++) {
    if (!Number.isNaN(numbers[row])) counts.numbers++;
    else if (codes && codes[row] >= 0) counts.words++;
  }
  return counts;
}

/** What a column holds. A few words among numbers do not make it categories: `numbersIn` will name them. */
export function kindOf(column: Column, { warn }: TypingOptions): 'number' | 'date' | 'category' {
  if (column.declared) return column.declared;
  const counts = countCells(column);
  if (counts.words === 0) return 'number';
  const sample = column.words.slice(0, 200);
  const dates = sample.filter((word) => !Number.isNaN(readDate(word, 'dmy')) || !Number.isNaN(readDate(word, 'mdy')));
  if (counts.words > counts.numbers && dates.length > sample.length / 2) return 'date';
  if (counts.numbers === 0) return 'category';
  const manyNumbers = new Set(column.numbers.subarray(0, 10000)).size > 12;
  if (counts.numbers >= counts.words && (manyNumbers || counts.words <= Math.max(2, 0.05 * counts.numbers)))
    return 'number';
  warn?.(
    `Column ${describeValue(column.name)} mixes numbers with words such as ${describeValue(column.words[0])}, and is read as categories.`,
  );
  return 'category';
}

/** NaN marks a gap. */
export function numbersIn(table: Table, column: Column): Float64Array {
  const stray = column.codes?.findIndex((code) => code >= 0) ?? -1;
  if (stray >= 0) {
    const remedy = `Mend the cell; or give --missing ${describeValue(column.words[0])} if it means a gap, or --categorical ${describeValue(column.name)} if the column holds categories.`;
    throw new TwinfoldError(
      'invalid-input',
      `${describeCell(table, column, stray)}, where a number is expected. ${remedy}`,
    );
  }
  if (column.doubt) throw new TwinfoldError('invalid-input', column.doubt);
  return column.numbers;
}

/** Days since 1970, and the order that the column shows or is given. NaN marks a gap. */
export function datesIn(table: Table, column: Column, given?: DateOrder): { days: Float64Array; order?: DateOrder } {
  const readings = (['dmy', 'mdy'] as const).map((order) => {
    const days = column.words.map((word) => readDate(word, order));
    return { order, days, failures: days.filter(Number.isNaN).length };
  });
  const [best, other] = readings.sort(
    (a, b) => a.failures - b.failures || Number(b.order === given) - Number(a.order === given),
  );
  const rowWhere = (test: (code: number) => boolean): number =>
    column.codes?.findIndex((code) => code >= 0 && test(code)) ?? -1;
  const stray = Math.max(
    rowWhere((code) => Number.isNaN(best.days[code])),
    column.numbers.findIndex((value) => !Number.isNaN(value)),
  );
  if (stray >= 0)
    throw new TwinfoldError(
      'invalid-input',
      `${describeCell(table, column, stray)}, where a date is expected. Mend the cell, or use --missing or --ignore.`,
    );
  const differing = rowWhere((code) => best.days[code] !== other.days[code]);
  if (differing >= 0 && other.failures === 0 && !given) {
    throw new TwinfoldError(
      'invalid-input',
      `${describeCell(table, column, differing)}, which could have the day or the month first. Set --date-order to dmy or mdy.`,
    );
  }
  return {
    days: column.numbers.map((_, row) => best.days[column.codes?.[row] ?? -1] ?? NaN),
    order: differing >= 0 ? best.order : given,
  };
}

export function categoriesIn(column: Column, { caseSensitive, warn = () => {} }: TypingOptions): Categories {
  const categories = categoriesOf(column);
  return caseSensitive || column.declared ? categories : mergeSpellings(categories, column.name, warn);
}
