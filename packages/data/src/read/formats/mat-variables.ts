// MATLAB's MAT-file format, version 5: tagged elements, each padded to eight bytes, perhaps deflated.
import type { CsrMatrix } from '@twinfold/linalg';
import { badFile, LIMITS, requireWithin } from '../../limits.ts';
import { SparseRows } from '../../table/sparse-rows.ts';
import type { Cell } from '../../table/table.ts';
import { gather, joinBytes, piecesOf, unpack } from '../streams.ts';
import { numberReader } from './binary-numbers.ts';

export interface Variable {
  name: string;
  rows: number;
  columns: number;
  cell(row: number, column: number): Cell;
  sparse?: CsrMatrix;
}

interface Element {
  type: number;
  bytes: Uint8Array;
}

const NUMBER_TYPES: Record<number, string> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
  17: 'u2',
  18: 'u4',
};
const [MATRIX, COMPRESSED, UTF8] = [14, 15, 16];
const Class = { cell: 1, struct: 2, char: 4, sparse: 5, firstNumeric: 6, lastNumeric: 15 };
const COMPLEX_FLAG = 0x800;

const damaged = (): Error => badFile('The MATLAB file is damaged or cut short. Save it again with save -v7.');

function* elementsOf(bytes: Uint8Array, little: boolean): Generator<Element> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  for (let at = 0; at < bytes.length; ) {
    if (at + 8 > bytes.length) throw damaged();
    const tag = view.getUint32(at, little);
    // An element of up to four bytes keeps its length in the upper half of its tag.
    const [type, length, start] =
      tag >>> 16 ? [tag & 0xffff, tag >>> 16, at + 4] : [tag, view.getUint32(at + 4, little), at + 8];
    if (start + length > bytes.length) throw damaged();
    yield { type, bytes: bytes.subarray(start, start + length) };
    at = type === COMPRESSED ? start + length : at + Math.ceil((start - at + length) / 8) * 8;
  }
}

function numbersOf(element: Element | undefined, little: boolean): Float64Array {
  if (element?.type === UTF8)
    return Float64Array.from(new TextDecoder().decode(element.bytes), (letter) => letter.charCodeAt(0));
  const type = NUMBER_TYPES[element?.type ?? 0];
  const read = element && numberReader(element.bytes, type, little);
  if (!element || !read) throw damaged();
  requireWithin(element.bytes.length / Number(type[1]), LIMITS.cells, 'cells');
  return new Float64Array(Math.floor(element.bytes.length / Number(type[1]))).map((_, i) => read(i));
}

/** The two-dimensional numbers, text and cells of an array; a struct gives its fields. Other kinds give nothing. */
function variablesOf(array: Element, little: boolean, depth: number, givenName?: string): Variable[] {
  requireWithin(depth, LIMITS.nesting, 'levels of nesting', 'Save the matrices as variables of their own.');
  if (array.type !== MATRIX || array.bytes.length === 0) return [];
  const [flagsPart, sizePart, namePart, ...parts] = elementsOf(array.bytes, little);
  const [flags] = numbersOf(flagsPart, little);
  const kind = flags & 0xff;
  if (kind > Class.lastNumeric || flags & COMPLEX_FLAG) return [];
  const [rows, columns, ...more] = numbersOf(sizePart, little);
  if (!namePart || !Number.isInteger(rows) || !Number.isInteger(columns) || rows < 0 || columns < 0) throw damaged();
  if (more.length > 0 || rows * columns === 0) return [];
  requireWithin(rows, LIMITS.rows, 'rows');
  const name = givenName ?? new TextDecoder().decode(namePart.bytes);
  const whole = <List extends { length: number }>(list: List): List => {
    if (list.length !== rows * columns) throw damaged();
    return list;
  };

  if (kind === Class.struct) {
    if (rows * columns > 1) return [];
    const [length] = numbersOf(parts[0], little);
    const fieldName = (k: number): string =>
      new TextDecoder().decode(parts[1].bytes.subarray(k * length, (k + 1) * length)).split('\0')[0];
    return parts.slice(2).flatMap((field, k) => variablesOf(field, little, depth + 1, `${name}.${fieldName(k)}`));
  }
  if (kind === Class.cell) {
    const cells = whole(parts).map((part) => variablesOf(part, little, depth + 1)[0]);
    if (cells.some((inner) => inner && inner.rows * inner.columns > 1)) return [];
    return [{ name, rows, columns, cell: (i, j) => cells[i + j * rows]?.cell(0, 0) ?? null }];
  }
  if (kind === Class.sparse) {
    const [rowOf, starts, values] = [0, 1, 2].map((k) => numbersOf(parts[k], little));
    if (
      starts.length !== columns + 1 ||
      starts[0] !== 0 ||
      starts.some((start, j) => !(start <= (starts[j + 1] ?? Math.min(rowOf.length, values.length))))
    )
      throw damaged();
    const entries = new SparseRows();
    for (let j = 0; j < columns; j++)
      for (let at = starts[j]; at < starts[j + 1]; at++) entries.add(rowOf[at], j, values[at]);
    const sparse = entries.build(rows, columns);
    let held = { row: -1, values: new Float64Array() as Float64Array };
    const cell = (i: number, j: number): number => {
      if (held.row !== i) held = { row: i, values: sparse.sliceRows(i, i + 1).toDense().data };
      return held.values[j];
    };
    return [{ name, rows, columns, sparse, cell }];
  }
  if (kind !== Class.char && kind < Class.firstNumeric) return [];
  const values = whole(numbersOf(parts[0], little));
  if (kind !== Class.char) return [{ name, rows, columns, cell: (i, j) => values[i + j * rows] }];
  const line = (i: number): string =>
    Array.from({ length: columns }, (_, j) => String.fromCharCode(values[i + j * rows] || 32))
      .join('')
      .trim();
  return [{ name, rows, columns: 1, cell: line }];
}

export async function readVariables(bytes: Uint8Array): Promise<Variable[]> {
  if (new TextDecoder().decode(bytes.subarray(0, 10)) === 'MATLAB 7.3')
    throw badFile('This is a MATLAB 7.3 (HDF5) file. Save it again with save -v7.');
  const little = bytes[126] === 'I'.charCodeAt(0);
  const variables: Variable[] = [];
  let unpacked = 0;
  for (const element of elementsOf(bytes.subarray(128), little)) {
    const inner =
      element.type === COMPRESSED ? joinBytes(await gather(unpack(piecesOf(element.bytes), 'deflate'))) : undefined;
    unpacked += inner?.length ?? 0;
    requireWithin(unpacked, LIMITS.wholeBytes, 'bytes unpacked');
    for (const array of inner ? elementsOf(inner, little) : [element]) variables.push(...variablesOf(array, little, 1));
  }
  return variables.filter(({ name }) => name !== '');
}
