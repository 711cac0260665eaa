import { describeValue, TwinfoldError } from '@twinfold/core';
import { Unzip, UnzipInflate } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { badFile, LIMITS, requireWithin } from '../../limits.ts';
import { toCell } from '../../table/records.ts';
import type { Table } from '../../table/table.ts';
import { readGrid } from '../grid.ts';
import type { ReadOptions } from '../options.ts';
import { requireHonestRatio } from '../streams.ts';

/** A sheet's cells are all held at once, as objects. */
const MOST_SHEET_CELLS = 20_000_000;

export async function readXlsx(bytes: Uint8Array<ArrayBuffer>, options: ReadOptions): Promise<Table> {
  let sheets: Awaited<ReturnType<typeof readWorkbook>>;
  try {
    requireModestWorkbook(bytes);
    sheets = await readWorkbook(bytes.buffer, { trim: false });
  } catch (error) {
    if (error instanceof TwinfoldError) throw error;
    throw badFile(
      'The file is a zip archive, but not an xlsx workbook that can be read. Unpack it, or save it again as xlsx or CSV.',
    );
  }
  const filled = sheets.filter(({ data }) => data.length > 0);
  const { sheet: asked } = options;
  // Beside the one sheet that holds a table there may be a cover or a note.
  const tables = filled.filter(({ data }) => data.length > 2 && data[0].length > 1);
  const chosen =
    asked === undefined
      ? (tables[0] ?? filled[0])
      : (sheets.find(({ sheet }) => sheet === asked) ?? sheets[Number(asked) - 1]);
  const names = sheets.map(({ sheet }) => describeValue(sheet)).join(', ');
  if (!chosen)
    throw badFile(
      asked === undefined
        ? 'The workbook is empty.'
        : `The workbook has no sheet ${describeValue(asked)}. Its sheets are ${names}.`,
    );
  if (asked === undefined && tables.length > 1)
    throw badFile(`The workbook has tables on several sheets: ${names}. Choose one with --sheet.`);
  const rows = chosen.data.map((cells, k) => ({ cells: cells.map(toCell), line: k + 1 }));
  return readGrid([rows.slice(options.skip)], options, { notes: [`sheet ${describeValue(chosen.sheet)}`] });
}

/** Unpacks without keeping anything, since the sizes that an archive declares may be false, and one far cell makes a vast grid. */
function requireModestWorkbook(bytes: Uint8Array): void {
  let unpacked = 0;
  const unzip = new Unzip((file) => {
    let [rows, columns, tail] = [0, 0, ''];
    file.ondata = (error, piece) => {
      if (error) throw error;
      unpacked += piece.length;
      requireHonestRatio(unpacked, bytes.length);
      requireWithin(unpacked, LIMITS.wholeBytes, 'bytes unpacked', 'Save the sheet as CSV, which is read as a stream.');
      const text = tail + new TextDecoder().decode(piece);
      tail = text.slice(-100);
      for (const [, letters, row] of text.matchAll(/<(?:\w+:)?(?:c|row)\s(?:[^>]{0,80}\s)?r=["']([A-Z]*)(\d+)["']/g)) {
        rows = Math.max(rows, Number(row));
        columns = Math.max(
          columns,
          [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0),
        );
      }
      requireWithin(
        rows * Math.max(1, columns),
        MOST_SHEET_CELLS,
        'cells on one sheet',
        'Save the sheet as CSV, which is read as a stream.',
      );
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += 2 ** 14)
    unzip.push(bytes.subarray(at, at + 2 ** 14), at + 2 ** 14 >= bytes.length);
}
