import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { mean } from '@twinfold/core';
import type { Row } from './row.ts';
import type { SetName } from './sets.ts';

/** For each "set labels", how many rows were wrong in each split so far. */
export type Mistakes = Record<string, number[]>;

const folder = new URL('../../results/ssl-book/', import.meta.url);
const fileOf = ({ id }: Row): URL => new URL(`${id}.json`, folder);

export const readMistakes = (row: Row): Mistakes =>
  existsSync(fileOf(row)) ? JSON.parse(readFileSync(fileOf(row), 'utf8')) : {};

/** The file is replaced whole, so a run that is stopped at any moment leaves a valid one. */
export function saveMistakes(row: Row, name: SetName, labels: number, counts: number[]): void {
  const draft = new URL(`${row.id}.json.part`, folder);
  mkdirSync(folder, { recursive: true });
  writeFileSync(draft, `${JSON.stringify({ ...readMistakes(row), [`${name} ${labels}`]: counts })}\n`);
  renameSync(draft, fileOf(row));
}

const ROWS: Partial<Record<SetName, number>> = { BCI: 400, SecStr: 83679 };

export interface Measured {
  /** The mean error on the unlabelled rows, in per cent. */
  error: number;
  splits: number;
}

export function measured(row: Row, name: SetName, labels: number): Measured | undefined {
  const counts = readMistakes(row)[`${name} ${labels}`];
  return counts && { error: (100 * mean(counts)) / ((ROWS[name] ?? 1500) - labels), splits: counts.length };
}
