import { describeValue, range, sum } from '@twinfold/core';
import { type AnyMatrix, DenseMatrix } from '@twinfold/linalg';
import { foldCase } from '../columns/categories.ts';
import type { FeatureValues } from '../columns/features.ts';
import { SparseRows } from '../table/sparse-rows.ts';
import { type FeatureEncoding, rowCountOf, widthOf } from './encoding.ts';
import { textWeigher } from './vocabulary.ts';

type Put = (row: number, column: number, value: number) => void;
type Warn = (message: string) => void;

/** The matrix of these rows; sparse if any feature is text or sparse. A gap gets the mean, or no category. */
export function encode(
  encodings: readonly FeatureEncoding[],
  features: readonly FeatureValues[],
  { rows = range(rowCountOf(features)), warn }: { rows?: Int32Array; warn?: Warn } = {},
): AnyMatrix {
  const width = sum(encodings.map(widthOf));
  const out = encodings.some(({ kind }) => kind === 'text' || kind === 'sparse')
    ? new SparseRows()
    : new DenseMatrix(rows.length, width);
  let first = 0;
  encodings.forEach((encoding, k) => {
    const put: Put =
      out instanceof SparseRows
        ? (i, j, value) => out.add(i, first + j, value)
        : (i, j, value) => out.set(i, first + j, value);
    encodeFeature(encoding, features[k], rows, put, warn);
    first += widthOf(encoding);
  });
  return out instanceof SparseRows ? out.build(rows.length, width) : out;
}

function encodeFeature(
  encoding: FeatureEncoding,
  values: FeatureValues,
  rows: Int32Array,
  put: Put,
  warn?: Warn,
): void {
  if ('fill' in encoding && 'numbers' in values) {
    const { fill, centre, spread } = encoding;
    for (let i = 0; i < rows.length; i++) {
      const value = values.numbers[rows[i]];
      put(i, 0, ((Number.isNaN(value) ? fill : value) - centre) / spread);
    }
  } else if (encoding.kind === 'category' && values.kind === 'category') {
    const positions = matchCategories(values.names, encoding.categories);
    for (let i = 0; i < rows.length; i++)
      if (positions[values.codes[rows[i]]] >= 0) put(i, positions[values.codes[rows[i]]], 1);
    const unseen = values.names.filter((_, code) => positions[code] < 0);
    if (unseen.length > 0)
      warn?.(
        `Column ${describeValue(values.name)} has categories that training did not, such as ${describeValue(unseen[0])}; they count as missing.`,
      );
  } else if (encoding.kind === 'text' && values.kind === 'text') {
    const weigh = textWeigher(encoding);
    for (const [i, row] of rows.entries())
      for (const [position, weight] of weigh(values.texts[row])) put(i, position, weight);
  } else if (encoding.kind === 'sparse' && values.kind === 'sparse') {
    const { rowStarts, columnIndices, values: entries, columns } = values.matrix;
    for (const [i, row] of rows.entries()) {
      for (let at = rowStarts[row]; at < rowStarts[row + 1] && columnIndices[at] < encoding.width; at++)
        put(i, columnIndices[at], entries[at]);
    }
    if (columns > encoding.width)
      warn?.(`Sparse features past index ${encoding.width - 1} were not in training, and are ignored.`);
  }
}

/** Each name's position among the known ones, exactly or else but for case; −1 if it has none. */
export function matchCategories(names: readonly string[], known: readonly string[]): number[] {
  const exact = new Map(known.map((name, position) => [name, position]));
  const folded = new Map(known.map((name, position) => [foldCase(name), position]));
  return names.map((name) => exact.get(name) ?? folded.get(foldCase(name)) ?? -1);
}
