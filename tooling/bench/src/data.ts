import { closeSync, openSync, readFileSync, readSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pick, Random } from '@twinfold/core';
import { DenseMatrix } from '@twinfold/linalg';
import { loadTable } from '@twinfold/reproduce/tables';
import { stratifiedSplit } from 'twinfold';
import type { Data } from './case.ts';

/** A real table, standardised, with a fifth held out. */
export async function realTable(name: string, testShare = 0.2): Promise<Data> {
  const { X, y } = await loadTable(name);
  const classes = [...new Set(y)].sort();
  const codes = Float64Array.from(y, (label) => classes.indexOf(label));
  const { train, test } = stratifiedSplit(y, { testShare });
  return { X: X.selectRows(train), y: pick(codes, train), testX: X.selectRows(test), testY: pick(codes, test) };
}

/** Unit Gaussian classes whose centres are about `gap` apart. Row i has class i mod `classes`. */
export function gaussians(rows: number, columns: number, { classes = 2, gap = 2.5, testRows = 5000 } = {}): Data {
  const random = new Random(1);
  const centres = DenseMatrix.fromFunction(classes, columns, () => (gap * random.normal()) / Math.sqrt(2 * columns));
  const draw = (count: number): DenseMatrix =>
    DenseMatrix.fromFunction(count, columns, (i, j) => centres.get(i % classes, j) + random.normal());
  const labels = (count: number): Float64Array => new Float64Array(count).map((_, i) => i % classes);
  return { X: draw(rows), y: labels(rows), testX: draw(testRows), testY: labels(testRows) };
}

/** Keeps the labels of `count` seeded rows. */
export function fewLabels(data: Data, count: number): Data {
  const y = new Float64Array(data.y.length).fill(-1);
  for (const row of new Random(1).sample(y.length, count)) y[row] = data.y[row];
  return { ...data, y };
}

export function saveData(folder: string, { X, y, testX, testY }: Data): void {
  writeFileSync(join(folder, 'shape.json'), JSON.stringify([X.rows, testX.rows, X.columns]));
  for (const [name, values] of Object.entries({ X: X.data, y, testX: testX.data, testY }))
    writeFileSync(join(folder, name), values);
}

export function loadData(folder: string): Data {
  const [rows, testRows, columns] = JSON.parse(readFileSync(join(folder, 'shape.json'), 'utf8'));
  const read = (name: string, length: number): Float64Array => {
    const [values, file] = [new Float64Array(length), openSync(join(folder, name), 'r')];
    readSync(file, values);
    closeSync(file);
    return values;
  };
  const matrix = (name: string, count: number): DenseMatrix =>
    new DenseMatrix(count, columns, read(name, count * columns));
  return { X: matrix('X', rows), y: read('y', rows), testX: matrix('testX', testRows), testY: read('testY', testRows) };
}
