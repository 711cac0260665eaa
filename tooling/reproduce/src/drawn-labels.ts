// Protocols in which a few labels are drawn from a table, and the error is counted on the other rows.
import { groupIndices, indicesWhere, mean, pick, Random } from '@twinfold/core';
import { moons } from '@twinfold/data';
import { DenseMatrix } from '@twinfold/linalg';
import { create, type FitSettings } from 'twinfold';
import { type Dataset, rescale } from './tables.ts';

export const selectRows = ({ X, y }: Dataset, rows: Int32Array): Dataset => ({
  X: X.selectRows(rows),
  y: pick(y, rows),
});

export const withClasses = (data: Dataset, classes: string[]): Dataset =>
  selectRows(
    data,
    indicesWhere(data.y, (label) => classes.includes(label)),
  );

export function standardSample(data: Dataset, rows: number, seed: number): Dataset {
  const { X, y } = selectRows(data, new Random(seed).sample(data.y.length, rows));
  const columns = X.transpose().to2DArray();
  return { X: DenseMatrix.fromRows(columns.map((column) => rescale(column, 'standard'))).transpose(), y };
}

export function twoMoons(rows: number, noise: number, seed: number): Dataset {
  const { X, y } = moons({ rows, noise, seed });
  return { X: DenseMatrix.fromRows(X), y: y.map(String) };
}

function rowsByClass(y: string[]): Int32Array[] {
  const classes = [...new Set(y)];
  return groupIndices(
    y.map((label) => classes.indexOf(label)),
    classes.length,
  );
}

export function drawPerClass({ y }: Dataset, count: number, seed: number): number[] {
  const random = new Random(seed + 1000);
  return rowsByClass(y).flatMap((rows) => [...pick(rows, random.sample(rows.length, count))]);
}

/** Trial t labels each class's rows number (7t + 17j) modulo its size, so that other implementations can use the same. */
export const fixedPerClass = ({ y }: Dataset, count: number, trial: number): number[] =>
  rowsByClass(y).flatMap((rows) => Array.from({ length: count }, (_, j) => rows[(7 * trial + 17 * j) % rows.length]));

/** In per cent. */
export async function errorOnRest(
  id: string,
  options: object,
  { X, y }: Dataset,
  labelled: number[],
  settings?: FitSettings,
): Promise<number> {
  const kept = new Set(labelled);
  const shown = y.map((label, row) => (kept.has(row) ? label : null));
  const { labels = [] } = await create(id, options).fit(X, shown, settings);
  return (100 * y.filter((label, row) => !kept.has(row) && labels[row] !== label).length) / (y.length - kept.size);
}

export async function meanOfDraws(count: number, measure: (draw: number) => Promise<number>): Promise<number> {
  const figures: number[] = [];
  for (let draw = 0; draw < count; draw++) figures.push(await measure(draw));
  return mean(figures);
}

/** The mean error when each draw makes its own rows, and then labels `perClass` of each class. */
export function drawnError(
  id: string,
  options: object,
  rowsOf: (draw: number) => Dataset,
  perClass: number,
  draws: number,
): Promise<number> {
  return meanOfDraws(draws, (draw) => {
    const data = rowsOf(draw);
    return errorOnRest(id, options, data, drawPerClass(data, perClass, draw));
  });
}

/** Draws again until every class is among them. */
export function drawAtRandom({ y }: Dataset, count: number, seed: number): number[] {
  const random = new Random(seed + 1000);
  while (true) {
    const rows = random.sample(y.length, count);
    if (new Set(pick(y, rows)).size === new Set(y).size) return [...rows];
  }
}
