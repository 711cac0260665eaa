import { describeValue } from '@twinfold/core';
import { badFile, LIMITS, requireWithin } from '../../limits.ts';
import type { Table } from '../../table/table.ts';
import { defaultName, TableBuilder } from '../../table/table-builder.ts';
import type { ReadOptions } from '../options.ts';
import { numberReader } from './binary-numbers.ts';

/** A NumPy array of numbers in one or two dimensions. Pickled objects are never read. */
export function readNpy(bytes: Uint8Array, options: ReadOptions): Table {
  const headerStart = bytes[6] === 1 ? 10 : 12;
  const dataStart = headerStart + bytes.subarray(8, headerStart).reduceRight((length, byte) => 256 * length + byte, 0);
  const header = new TextDecoder().decode(bytes.subarray(headerStart, Math.min(dataStart, 2 ** 16)));
  const [, order, type = ''] = header.match(/'descr':\s*'([<>|=])(\w+)'/) ?? [];
  const data = bytes.subarray(dataStart);
  const read = numberReader(data, type === 'b1' ? 'u1' : type, order !== '>');
  if (!read)
    throw badFile(
      `The NumPy array must hold plain numbers; its header is ${describeValue(header.trim())}. Save it with astype(float).`,
    );
  const shape = (header.match(/'shape':\s*\(([\d,\sL]*)\)/)?.[1].match(/\d+/g) ?? []).map(Number);
  if (shape.length < 1 || shape.length > 2)
    throw badFile(`The NumPy array has ${shape.length} dimensions. Reshape it to rows × columns.`);
  const [rows, columns = 1] = shape;
  requireWithin(columns, LIMITS.columns, 'columns');
  if (columns === 0 || data.length < rows * columns * Number(type[1]))
    throw badFile(`The NumPy file is cut short: it does not hold ${rows} × ${columns} numbers.`);

  const [rowStride, columnStride] = /'fortran_order':\s*True/.test(header) ? [1, rows] : [columns, 1];
  const builder = new TableBuilder(
    options,
    Array.from({ length: columns }, (_, j) => defaultName(j)),
  );
  for (let i = 0; i < rows; i++)
    builder.addRow(
      Array.from({ length: columns }, (_, j) => read(i * rowStride + j * columnStride)),
      i + 1,
    );
  return builder.build({ notes: ['NumPy'], named: false });
}
