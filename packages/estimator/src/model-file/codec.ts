import { CsrMatrix, DenseMatrix } from '@twinfold/linalg';
import * as v from 'valibot';
import { fromBase64, toBase64 } from './base64.ts';

/** Turns typed arrays, matrices and non-finite numbers into JSON objects whose `$` names their type. */
export function encode(value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) return { $: 'number', value: String(value) };
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Float64Array) return { $: 'float64', data: toBase64(value) };
  if (value instanceof Int32Array) return { $: 'int32', data: toBase64(new Float64Array(value)) };
  if (value instanceof DenseMatrix) return { $: 'dense', ...encodeFields(value) };
  if (value instanceof CsrMatrix) return { $: 'sparse', ...encodeFields(value) };
  if (Array.isArray(value)) return value.map(encode);
  if ('toJSON' in value && typeof value.toJSON === 'function') return { $: 'model', file: value.toJSON() };
  return encodeFields(value);
}

function encodeFields(value: object): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, field]) => (field === undefined ? [] : [[key, encode(field)]])),
  );
}

const count = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(2 ** 31 - 1));
const float64 = v.custom<Float64Array>((value) => value instanceof Float64Array);
const int32 = v.custom<Int32Array>((value) => value instanceof Int32Array);
const dense = v.custom<DenseMatrix>((value) => value instanceof DenseMatrix);
const sparse = v.custom<CsrMatrix>((value) => value instanceof CsrMatrix);

/** Schemas of what `decode` gives back, for a shape to describe its state with. */
export const stored = { count, float64, int32, dense, sparse, matrix: v.union([dense, sparse]) };

const tagged = v.variant('$', [
  v.object({ $: v.literal('number'), value: v.picklist(['NaN', 'Infinity', '-Infinity']) }),
  v.object({ $: v.picklist(['float64', 'int32']), data: v.string() }),
  v.object({ $: v.literal('dense'), rows: count, columns: count, data: float64 }),
  v.object({
    $: v.literal('sparse'),
    rows: count,
    columns: count,
    rowStarts: int32,
    columnIndices: int32,
    values: float64,
  }),
]);

/** The inverse of `encode`, but that a nested model stays a file. It allocates no more than the file holds. */
export function decode(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(decode);
  if ('$' in value && value.$ === 'model' && 'file' in value) return value.file;
  const fields = Object.fromEntries(Object.entries(value).map(([key, field]) => [key, decode(field)]));
  if (!('$' in fields)) return fields;
  const entry = v.parse(tagged, fields);
  switch (entry.$) {
    case 'number':
      return Number(entry.value);
    case 'float64':
      return fromBase64(entry.data);
    case 'int32':
      return new Int32Array(fromBase64(entry.data));
    case 'dense':
      return new DenseMatrix(entry.rows, entry.columns, entry.data);
    case 'sparse':
      return new CsrMatrix(entry.rows, entry.columns, entry.rowStarts, entry.columnIndices, entry.values);
  }
}
