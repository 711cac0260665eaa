import { stratifiedKFold } from 'twinfold';
import { heldOutScore } from './protocols.ts';
import { type Dataset, loadTable, type Scale } from './tables.ts';

interface Folds {
  scale?: Scale;
  folds?: number;
  /** Shuffles of the folds, seeded 0, 1, … */
  rounds?: number;
  /** Relabels or thins out the table. */
  prepare?(data: Dataset, name: string): Dataset;
}

/** For `figureRow`: a table's accuracy under stratified cross-validation. Given several settings, that of the best. */
export function crossValidated(
  id: string,
  settings: object | object[],
  { scale, folds = 5, rounds = 3, prepare }: Folds = {},
): (name: string) => Promise<number> {
  return async (name) => {
    const table = await loadTable(name, scale);
    const data = prepare?.(table, name) ?? table;
    const splits = Array.from({ length: rounds }, (_, seed) => stratifiedKFold(data.y, { folds, seed })).flat();
    let best = 0;
    for (const options of [settings].flat()) best = Math.max(best, await heldOutScore(id, options, data, splits));
    return best;
  };
}

/** The published figures of `figureRow`, from a table's rows. */
export function byColumn(
  columns: string[],
  paper: (number | undefined)[],
  independent: (number | undefined)[],
): Record<string, (number | undefined)[]> {
  return Object.fromEntries(columns.map((column, k) => [column, [paper[k], independent[k]]]));
}

export function oneAgainstRest({ X, y }: Dataset, label: string): Dataset {
  return { X, y: y.map((given) => (given === label ? label : 'rest')) };
}
