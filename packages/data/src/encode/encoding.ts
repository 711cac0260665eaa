import { range } from '@twinfold/core';
import type { Feature, FeatureValues } from '../columns/features.ts';
import { fitVocabulary, type TextWeighting, type Vocabulary } from './vocabulary.ts';

/** How a feature becomes columns of a matrix. It is plain data, and is saved with the model. */
export type FeatureEncoding = Feature &
  (
    | { readonly kind: 'number' | 'date'; readonly fill: number; readonly centre: number; readonly spread: number }
    | { readonly kind: 'category'; readonly categories: readonly string[] }
    | ({ readonly kind: 'text' } & Vocabulary)
    | { readonly kind: 'sparse'; readonly width: number }
  );

export interface EncodingOptions {
  /** `standard` (the default) gives numbers mean 0 and deviation 1. One-hot, text and sparse columns are never scaled. */
  scale?: 'standard' | 'none';
  textWeighting?: TextWeighting;
}

export function rowCountOf([first]: readonly FeatureValues[]): number {
  if (first.kind === 'sparse') return first.matrix.rows;
  return (first.kind === 'category' ? first.codes : first.kind === 'text' ? first.texts : first.numbers).length;
}

/** Learns means, scales, categories and vocabularies from these rows alone, so that held-out rows leak nothing. */
export function fitEncoding(
  features: readonly FeatureValues[],
  options: EncodingOptions = {},
  rows: Int32Array = range(rowCountOf(features)),
): FeatureEncoding[] {
  return features.map((feature): FeatureEncoding => {
    const { name } = feature;
    if (feature.kind === 'sparse') return { name, kind: 'sparse', width: feature.matrix.columns };
    if (feature.kind === 'text')
      return {
        name,
        kind: 'text',
        ...fitVocabulary(
          Array.from(rows, (row) => feature.texts[row]),
          options.textWeighting,
        ),
      };
    if (feature.kind === 'category') {
      const present = new Set(rows.map((row) => feature.codes[row]));
      return { name, kind: 'category', categories: feature.names.filter((_, code) => present.has(code)).sort() };
    }
    const { mean, deviation } = moments(feature.numbers, rows);
    const scaling = options.scale === 'none' ? { centre: 0, spread: 1 } : { centre: mean, spread: deviation || 1 };
    return { name, kind: feature.kind, dateOrder: feature.dateOrder, fill: mean, ...scaling };
  });
}

/** Gaps count as the mean. Sums are taken from an entry and in units of the range, so a constant is exact and nothing overflows. */
function moments(numbers: Float64Array, rows: Int32Array): { mean: number; deviation: number } {
  let [least, most] = [Infinity, -Infinity];
  for (const row of rows) {
    if (numbers[row] < least) least = numbers[row];
    if (numbers[row] > most) most = numbers[row];
  }
  if (!(most > least)) return { mean: least < Infinity ? least : 0, deviation: 0 };
  const unit = most / 2 - least / 2;
  let [count, mean, squares] = [0, 0, 0];
  for (const row of rows) {
    if (Number.isNaN(numbers[row])) continue;
    const value = (numbers[row] / 2 - least / 2) / unit;
    const step = value - mean;
    mean += step / ++count;
    squares += step * (value - mean);
  }
  return { mean: least + mean * unit * 2, deviation: Math.sqrt(squares / rows.length) * unit * 2 };
}

/** How many columns of the matrix a feature takes. */
export function widthOf(encoding: FeatureEncoding): number {
  if (encoding.kind === 'category') return encoding.categories.length;
  return encoding.kind === 'text' ? encoding.words.length : encoding.kind === 'sparse' ? encoding.width : 1;
}
