// Protocols in which a few labels are drawn from a table, and the error is counted on the other rows.
import { groupIndices, indicesWhere, mean, pick, Random } from '@twinfold/core';
import { moons } from '@twinfold/data';
import { DenseMatrix } from '@twinfold/linalg';
import { create, describeMethod, type FitSettings } from 'twinfold';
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

/** Two classes in turn, each a unit Gaussian about plus or minus `centre`. */
export function twoGaussians(rows: number, centre: readonly number[], seed: number): Dataset {
  const random = new Random(seed);
  const X = DenseMatrix.fromFunction(rows, centre.length, (i, j) => random.normal() + (2 * (i % 2) - 1) * centre[j]);
  return { X, y: Array.from({ length: rows }, (_, i) => String(i % 2)) };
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

export function showOnly<Label>(y: readonly Label[], labelled: readonly number[]): (Label | null)[] {
  const kept = new Set(labelled);
  return y.map((label, row) => (kept.has(row) ? label : null));
}

/** The error on the other rows, in per cent. A supervised method sees the labelled rows alone. */
export async function errorOnRest(
  id: string,
  options: object,
  { X, y }: Dataset,
  labelled: number[],
  settings?: FitSettings,
): Promise<number> {
  const [estimator, shown] = [create(id, options), showOnly(y, labelled)];
  const labels =
    describeMethod(id).task === 'classification'
      ? (await estimator.fit(X.selectRows(labelled), pick(y, labelled))).predict?.(X)
      : (await estimator.fit(X, shown, settings)).labels;
  const hidden = indicesWhere(shown, (label) => label === null);
  return (100 * hidden.filter((row) => labels?.[row] !== y[row]).length) / hidden.length;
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
