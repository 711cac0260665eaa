import { badFile, LIMITS } from '../limits.ts';
import type { Table } from '../table/table.ts';
import { looksLikeArff, readArff } from './formats/arff.ts';
import { readDelimited } from './formats/delimited.ts';
import { looksLikeJsonLines, readJson, readJsonLines } from './formats/json.ts';
import { looksLikeLibsvm, readLibsvm } from './formats/libsvm.ts';
import { readMat } from './formats/mat.ts';
import { readNpy } from './formats/npy.ts';
import type { Format, ReadOptions } from './options.ts';
import { gather, joinBytes, limited, peek, piecesOf, type Source, unpack } from './streams.ts';
import { blankLines, decodeText, detectEncoding } from './text.ts';

const SAMPLE_LENGTH = 2 ** 16;

const BINARY_FORMATS: [string, Format][] = [
  ['PK\x03\x04', 'xlsx'],
  ['\x93NUMPY', 'npy'],
  ['MATLAB 5', 'mat'],
  ['MATLAB 7', 'mat'],
];
const FOREIGN_FORMATS = [
  ['\xd0\xcf\x11\xe0', 'an old Excel (.xls) or password-protected workbook'],
  ['PAR1', 'a Parquet file'],
  ['%PDF', 'a PDF'],
  ['\x89HDF', 'an HDF5 file'],
  ['\x89PNG', 'a picture'],
  ['\xff\xd8\xff', 'a picture'],
  ['BZh9', 'packed with bzip2'],
  ['\xfd7zXZ', 'packed with xz'],
  ['\x1f\x8b', 'packed twice'],
];

const startsWith = (head: Uint8Array, magic: string): boolean =>
  [...magic].every((byte, i) => head[i] === byte.charCodeAt(0));

/** Reads a table of any supported format, gzipped or not. The format is told from the content, never from a name. */
export async function readTable(source: Source, options: ReadOptions = {}): Promise<Table> {
  let start = await peek(piecesOf(source), 512);
  // Unpacking runs ahead of parsing as far as the first check of the ratio, so that a bomb is refused at once.
  if (startsWith(joinBytes(start.head), '\x1f\x8b'))
    start = await peek(unpack(start.stream, 'gzip'), LIMITS.unpackedFreely + 1);
  const head = joinBytes(start.head.slice(0, 512).map((piece) => piece.subarray(0, 512)));
  const foreign = FOREIGN_FORMATS.find(([magic]) => startsWith(head, magic));
  if (foreign) throw badFile(`The file is ${foreign[1]}, which cannot be read as a table. Save it as CSV or xlsx.`);

  const format = options.format ?? BINARY_FORMATS.find(([magic]) => startsWith(head, magic))?.[1];
  if (format === 'xlsx' || format === 'npy' || format === 'mat') {
    // The workbook library is large, and most programs never need it.
    const read =
      format === 'xlsx' ? (await import('./formats/xlsx.ts')).readXlsx : format === 'npy' ? readNpy : readMat;
    return read(joinBytes(await gather(start.stream)), options);
  }

  const form = detectEncoding(head, options.encoding);
  const text = await peek(
    blankLines(decodeText(limited(start.stream, LIMITS.streamBytes), form, !options.encoding), options.skip),
    SAMPLE_LENGTH,
  );
  const opening = text.head.join('');
  const table = await readText(
    text.stream,
    text.complete ? `${opening}\n` : opening.slice(0, opening.lastIndexOf('\n') + 1 || undefined),
    options,
  );
  const utf8 = form.encoding === 'utf-8';
  const guess = form.encoding === 'windows-1252' && !options.encoding ? ', or set --encoding' : '';
  return {
    ...table,
    dialect: { ...table.dialect, newline: form.newline ?? '\n', marked: form.marked || !utf8 },
    notes: utf8 ? table.notes : [...table.notes, form.encoding + guess],
  };
}

function readText(text: AsyncIterable<string>, sample: string, options: ReadOptions): Promise<Table> {
  const readers = { arff: readArff, json: readJson, jsonl: readJsonLines, libsvm: readLibsvm };
  const format = options.format ?? (options.separator ? 'csv' : detectTextFormat(sample));
  return format in readers
    ? readers[format as keyof typeof readers](text, options)
    : readDelimited(text, sample, options);
}

function detectTextFormat(sample: string): Format {
  // JSON under a comment is still JSON, to be refused as such: its commas would pass for a CSV's.
  const code = sample.replace(/^(?:(?:#|\/\/|```).*\n)+/, '');
  if (looksLikeJsonLines(code)) return 'jsonl';
  if (/^\s*(\{\s*["}]|\[\s*[[{\]])/.test(code)) return 'json';
  if (looksLikeArff(sample)) return 'arff';
  return looksLikeLibsvm(sample) ? 'libsvm' : 'csv';
}
