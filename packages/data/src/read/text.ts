import { describeValue, TwinfoldError } from '@twinfold/core';
import { badFile, LIMITS, requireWithin } from '../limits.ts';
import { joinBytes } from './streams.ts';

/** What decoding has found out so far. */
export interface TextForm {
  encoding: string;
  marked: boolean;
  newline?: string;
}

export function detectEncoding(head: Uint8Array, given?: string): TextForm {
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return { encoding: 'utf-8', marked: true };
  if (head[0] === 0xff && head[1] === 0xfe) return { encoding: 'utf-16le', marked: true };
  if (head[0] === 0xfe && head[1] === 0xff) return { encoding: 'utf-16be', marked: true };
  const zerosAt = (parity: number): boolean =>
    head.subarray(0, 400).filter((byte, i) => byte === 0 && i % 2 === parity).length > Math.min(400, head.length) / 4;
  return { encoding: given ?? (zerosAt(1) ? 'utf-16le' : zerosAt(0) ? 'utf-16be' : 'utf-8'), marked: false };
}

function decoderOf(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new TwinfoldError(
      'invalid-option',
      `There is no encoding ${describeValue(encoding)}. Try utf-8, utf-16le or windows-1252.`,
    );
  }
}

/** Windows-1252 can decode any bytes, so the guess is checked: Western words have no UTF-8 pairs, nor long runs of accents. */
function requireWestern(text: string): void {
  const [pair] = text.match(/\w{0,20}(?:[ÂÃ][\xa0-\xbf]|Ã[ŸœŽ–„‰]|â€[™œ“”˜¦])\w{0,20}/) ?? [];
  if (pair)
    throw badFile(
      `The file mixes UTF-8 with another encoding, near ${describeValue(pair)}. Save it as UTF-8, or set --encoding.`,
    );
  const runs = [...new Set(text.match(/[\xa1-\xff]{5,}/g))].filter((run) => new Set(run).size > 3);
  if (runs.length > 2 || runs.some((run) => run.length >= 12))
    throw badFile(
      `The file is not UTF-8, and as Windows-1252 it reads ${describeValue(runs[0])}. Set --encoding, such as windows-1251, gbk or shift_jis.`,
    );
}

/** Text with every line end as \n. Bytes that are not UTF-8 are Windows-1252, unless the file has shown itself to be UTF-8. */
export async function* decodeText(
  bytes: AsyncIterable<Uint8Array>,
  form: TextForm,
  mayFallBack: boolean,
): AsyncGenerator<string> {
  let decoder = decoderOf(form.encoding);
  let undecided = mayFallBack && form.encoding === 'utf-8' && !form.marked;
  let guessed = false;
  // While undecided, the bytes of a character that the last piece ended within.
  let held: Uint8Array = new Uint8Array();
  const decode = (piece?: Uint8Array): string => {
    try {
      const text = decoder.decode(piece, { stream: piece !== undefined });
      if (guessed) requireWestern(text);
      undecided &&= !/[^\0-\x7f]/.test(text);
      if (undecided && piece) held = joinBytes([held, piece]).subarray(text.length);
      return text;
    } catch (error) {
      if (guessed) throw error;
      if (!undecided)
        throw badFile(`The file is not ${form.encoding} text throughout. Save it as UTF-8, or set --encoding.`);
      [undecided, guessed, form.encoding, decoder] = [false, true, 'windows-1252', decoderOf('windows-1252')];
      return decode(joinBytes([held, piece ?? new Uint8Array()]));
    }
  };
  let carried = '';
  const normalise = (text: string): string => {
    if (text.includes('\0'))
      throw badFile('The file is not text, nor a workbook, NumPy or MATLAB file. Save it as CSV, or set --encoding.');
    form.newline ??= text.match(/\r\n|\n/)?.[0];
    return text.includes('\r') ? text.replace(/\r+\n|\r/g, '\n') : text;
  };
  for await (const piece of bytes) {
    const text = carried + decode(piece);
    carried = text.endsWith('\r') ? '\r' : '';
    yield normalise(carried ? text.slice(0, -1) : text);
  }
  yield normalise(carried + decode());
}

/** Empties the first lines, which keeps the numbers of the rest. */
export async function* blankLines(text: AsyncIterable<string>, count = 0): AsyncGenerator<string> {
  let left = count;
  for await (const piece of text) {
    const lines = left > 0 ? piece.split('\n') : [piece];
    yield lines.map((line, k) => (k < left ? '' : line)).join('\n');
    left -= lines.length - 1;
  }
}

export function requireShortLine(length: number): void {
  requireWithin(length, LIMITS.lineLength, 'characters in one row', 'Look for a quote that is never closed.');
}

/** The lines, in batches. */
export async function* linesOf(text: AsyncIterable<string>): AsyncGenerator<string[]> {
  let rest = '';
  for await (const piece of text) {
    const lines = piece.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() as string;
    requireShortLine(rest.length);
    yield lines;
  }
  yield [rest];
}

/** Calls `visit` with each line that is not blank, trimmed, and its number from 1. */
export async function eachLine(
  text: AsyncIterable<string>,
  visit: (line: string, number: number) => void,
): Promise<void> {
  let number = 0;
  for await (const lines of linesOf(text)) {
    for (const line of lines) {
      number++;
      if (line.trim() !== '') visit(line.trim(), number);
    }
  }
}
