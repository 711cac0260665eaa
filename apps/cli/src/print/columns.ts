import type { OutputColumn } from '@twinfold/data';

export function matrixColumns(
  matrix: { columns: number; get(row: number, column: number): number } | undefined,
  nameOf: (column: number) => string,
): OutputColumn[] {
  return matrix
    ? Array.from({ length: matrix.columns }, (_, j) => ({ name: nameOf(j), cell: (row) => matrix.get(row, j) }))
    : [];
}
