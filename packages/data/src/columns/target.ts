import { describeValue, TwinfoldError } from '@twinfold/core';
import type { Column, Table } from '../table/table.ts';
import { categoriesIn, countCells, kindOf, numbersIn, type TypingOptions } from './typing.ts';

export interface Target {
  readonly name: string;
  readonly task: 'classification' | 'regression';
  /** Numbers if every label is one; null where the cell is blank. */
  readonly y: (string | number | null)[];
  /** How the file writes each numeric class, where that is not how JavaScript would. */
  readonly spellings: [number, string][];
}

const MOST_PLAIN_CLASSES = 12;

/** Numbers are classes if they are few, or if they are whole and each of them recurs. */
function looksMeasured(numbers: Float64Array): boolean {
  const counts = new Map<number, number>();
  for (const value of numbers) if (!Number.isNaN(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
  const whole = [...counts.keys()].every(Number.isInteger);
  const someRare = [...counts.values()].some((count) => count < 3);
  if (counts.size <= MOST_PLAIN_CLASSES) return !whole && someRare && counts.size > 2;
  return !whole || someRare || counts.size > 200;
}

/** Reads a column as labels or as values to predict; without `task`, as whichever it looks like. */
export function readTarget(
  table: Table,
  column: Column,
  options: TypingOptions & { task?: Target['task']; categorical?: boolean } = {},
): Target {
  const { name } = column;
  const counts = countCells(column);
  if (counts.numbers + counts.words === 0)
    throw new TwinfoldError(
      'invalid-input',
      `The target column ${describeValue(name)} is empty. Label some rows, or choose another with --target.`,
    );
  const numeric =
    options.task === 'regression' || counts.words === 0 || (!options.categorical && kindOf(column, {}) === 'number');
  if (!numeric) {
    const { names, codes } = categoriesIn(column, options);
    const written = new Map(Array.from(column.spellings ?? [], ([value, text]) => [String(value), text]));
    return {
      name,
      task: 'classification',
      y: Array.from(codes, (code) => written.get(names[code]) ?? names[code] ?? null),
      spellings: [],
    };
  }
  const numbers = numbersIn(table, column);
  const task =
    options.task ??
    (column.declared !== 'category' && !options.categorical && looksMeasured(numbers)
      ? 'regression'
      : 'classification');
  const spellings =
    task === 'regression' ? [] : [...(column.spellings ?? [])].filter(([value, text]) => text !== String(value));
  return { name, task, y: Array.from(numbers, (value) => (Number.isNaN(value) ? null : value)), spellings };
}

/** Writes a numeric class as the training file did, such as +1 or 01. */
export function labelSpeller(
  target: Pick<Target, 'spellings'> | undefined,
): (label: string | number) => string | number {
  const spellings = new Map<string | number, string>(target?.spellings);
  return (label) => spellings.get(label) ?? label;
}
