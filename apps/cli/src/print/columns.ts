import type { OutputColumn, Target } from '@twinfold/data';
import type { Label } from 'twinfold';

/** Writes a numeric class as the training file did, such as +1 or 01. */
export function labelSpeller(target: Pick<Target, 'spellings'> | undefined): (label: Label) => Label {
  const spellings = new Map<Label, string>(target?.spellings);
  return (label) => spellings.get(label) ?? label;
}

export function matrixColumns(
  matrix: { columns: number; get(row: number, column: number): number } | undefined,
  nameOf: (column: number) => string,
): OutputColumn[] {
  return matrix
    ? Array.from({ length: matrix.columns }, (_, j) => ({ name: nameOf(j), cell: (row) => matrix.get(row, j) }))
    : [];
}
