import { blobs, normalRows } from '@twinfold/testing';
import { type AnyModel, create, type FitSettings, type Label, type MatrixInput, type Method } from 'twinfold';
import { profiles } from './profiles.ts';

export interface Sample {
  X: number[][];
  y: (Label | null)[] | null;
  /** The class of each row, whatever y shows of it. */
  classes: number[];
}

const CLASS_NAMES = ['ash', 'beech', 'cedar'];

/** Every entry is positive, so that the methods for counts can take the same rows. */
export const positive = (rows: number[][]): number[][] => rows.map((row) => row.map((entry) => Math.abs(entry + 6)));

export const query = positive(normalRows(7, 4, 5));

export function isNumeric({ id, task }: Method): boolean {
  return task === 'regression' || profiles[id]?.numeric === true;
}

/** The y that the method's task needs for these rows and classes. A semi-supervised one sees the first dozen. */
export function sampleOf(method: Method, X: number[][], classes: number[]): Sample {
  if (method.task === 'clustering' || method.task === 'embedding') return { X, y: null, classes };
  const y = classes.map((code, i) => (isNumeric(method) ? code + Math.sin(i) / 4 : CLASS_NAMES[code]));
  return { X, y: y.map((label, i) => (method.task === 'semi-supervised' && i >= 12 ? null : label)), classes };
}

export function usualSample(method: Method, rows = 48): Sample {
  const { X, y } = blobs({ rows: Math.min(rows, profiles[method.id]?.rows ?? rows), columns: 4, classes: 3, gap: 3.5 });
  return sampleOf(method, positive(X), y);
}

export function fitSample(
  method: Method,
  { X, y }: { X: MatrixInput; y: unknown },
  { options = {}, columns = 4, ...settings }: FitSettings & { options?: object; columns?: number } = {},
): Promise<AnyModel> {
  const all = Array.from({ length: columns }, (_, column) => column);
  const views =
    method.side?.views === 'required'
      ? [all.filter((column) => column % 2 === 0), all.filter((column) => column % 2 === 1)]
      : undefined;
  return create(method.id, { ...profiles[method.id]?.options, ...options }).fit(X, y as Sample['y'], {
    views,
    ...settings,
  });
}

/** Every numeric output that the model has. */
export function numbersOf(model: AnyModel, rows: MatrixInput = query): number[] {
  const matrices = [
    model.scores?.(rows),
    model.transform?.(rows),
    model.bounds?.(rows),
    model.trainingScores,
    model.embedding,
  ];
  const values = model.scores ? [] : ((model.predict?.(rows) ?? []) as number[]);
  return [...values, ...matrices.flatMap((matrix) => matrix?.to1DArray() ?? [])];
}
