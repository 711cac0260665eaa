import { badFile } from '../../limits.ts';
import { RecordBuilder, toCell } from '../../table/records.ts';
import type { Table } from '../../table/table.ts';
import { readGrid } from '../grid.ts';
import type { ReadOptions } from '../options.ts';
import { gather } from '../streams.ts';
import { eachLine } from '../text.ts';

/** Python writes NaN and Infinity bare, which JSON forbids. As text they are a gap and a stray word, as in a CSV. */
const quoteNonFinite = (text: string): string =>
  text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|(NaN|-?Infinity)/g, (match, bare) => (bare ? `"${bare}"` : match));

function parse(text: string, where: string): unknown {
  try {
    return JSON.parse(/NaN|Infinity/.test(text) ? quoteNonFinite(text) : text);
  } catch (error) {
    const reason = (error as Error).message.replace(/\s+/g, ' ').replace(/ is not valid JSON$/, '');
    const remedy = /^\s*(#|\/\/|```)/.test(text) ? ' --skip passes over lines at the top.' : '';
    throw badFile(`${where} is not valid JSON: ${reason.slice(0, 120)}.${remedy}`);
  }
}

/** Two values in a row, each on a line of its own. */
export function looksLikeJsonLines(sample: string): boolean {
  return /^\s*[[{].*[\]}]\s*\n\s*[[{]/.test(sample);
}

export async function readJsonLines(text: AsyncIterable<string>, options: ReadOptions): Promise<Table> {
  const builder = new RecordBuilder(options);
  await eachLine(text, (content, line) => builder.add(parse(content, `Line ${line}`), line));
  return builder.build(['JSON Lines']);
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A list of records or of lists, bare or under a key; `{ columns, data }`; or an object of columns. */
export async function readJson(text: AsyncIterable<string>, options: ReadOptions): Promise<Table> {
  const rows = rowsOf(parse((await gather(text)).join(''), 'The file'));
  if (
    rows.length > 0 &&
    rows.every((row) => Array.isArray(row) && !row.some((cell) => typeof cell === 'object' && cell !== null))
  ) {
    const grid = (rows as unknown[][]).map((cells, k) => ({ cells: cells.map(toCell), line: k + 1 }));
    return readGrid([grid], options, { notes: ['JSON'] });
  }
  const builder = new RecordBuilder(options);
  for (const [k, row] of rows.entries()) builder.add(row, k + 1);
  return builder.build(['JSON']);
}

function rowsOf(json: unknown): unknown[] {
  if (Array.isArray(json)) return json;
  if (!isObject(json)) throw badFile('The JSON is a single value; it must be a list of records.');
  if (json.format === 'twinfold')
    throw badFile('This is a model file, where a table is expected. Check the order of the arguments.');
  const { columns, data } = json;
  if (Array.isArray(columns) && Array.isArray(data)) {
    return data.map((row) =>
      Array.isArray(row) && row.length === columns.length
        ? Object.fromEntries(columns.map((name, j) => [toCell(name), row[j]]))
        : row,
    );
  }
  const fields = Object.entries(json);
  const lists = fields.filter((field): field is [string, unknown[]] => Array.isArray(field[1]));
  const ofRecords = lists.filter(([, list]) => isObject(list[0]));
  if (ofRecords.length > 1)
    throw badFile(
      `The JSON has several lists of records: ${ofRecords.map(([key]) => key).join(', ')}. Save one of them alone.`,
    );
  if (ofRecords.length === 1 || (lists.length === 1 && Array.isArray(lists[0][1][0])))
    return (ofRecords[0] ?? lists[0])[1];
  // Columns as lists, or as pandas writes them: objects keyed by row number.
  const byColumn = fields.every(
    ([, value]) => Array.isArray(value) || (isObject(value) && Object.keys(value).every((key) => /^\d+$/.test(key))),
  );
  if (!byColumn || fields.length === 0) return [json];
  const keys = Object.keys(fields[0][1] as object);
  const uneven = fields.find(([, value]) => Object.keys(value as object).length !== keys.length);
  if (uneven) throw badFile(`The JSON columns "${fields[0][0]}" and "${uneven[0]}" differ in length.`);
  return keys.map((key) =>
    Object.fromEntries(fields.map(([name, value]) => [name, (value as Record<string, unknown>)[key]])),
  );
}
