import { createHash } from 'node:crypto';
import type { Dataset } from 'twinfold';
import { type Assignment, datasetToJson } from 'twinfold/internal';

export const hashOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 32);

const hashes = new WeakMap<Dataset, string>();

export function datasetHash(dataset: Dataset): string {
  const hash = hashes.get(dataset) ?? hashOf(datasetToJson(dataset));
  hashes.set(dataset, hash);
  return hash;
}

const sortedKeys = (_: string, value: unknown): unknown =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** Stands for all that a trial's result depends on: the data's content and the settings, but no file name. */
export function trialKey({ dataset, trial }: Assignment): string {
  return hashOf(datasetHash(dataset) + JSON.stringify(trial, sortedKeys));
}
