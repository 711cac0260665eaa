import Papa from 'papaparse';
import { badFile } from '../../limits.ts';
import { readNumber } from '../../table/numbers.ts';
import type { Table } from '../../table/table.ts';
import { readGrid } from '../grid.ts';
import { type GridRow, mode } from '../layout.ts';
import type { ReadOptions } from '../options.ts';
import { linesOf, requireShortLine } from '../text.ts';

interface Syntax {
  separator: string;
  quote: string;
}

/** In order of preference: a comma or a space that also fits is likely to be within the cells. */
const SEPARATORS: Record<string, string> = { '\t': 'tab', ';': 'semicolon', '|': 'bar', ',': 'comma', ' ': 'space' };

/** CSV, TSV and text separated by white space. `sample` is the start of the text, ending at a line end. */
export function readDelimited(text: AsyncIterable<string>, sample: string, options: ReadOptions): Promise<Table> {
  const [declaration = '', declared] = sample.match(/^"?sep=(.)"?[^\n\w]*\n/i) ?? [];
  const syntax = detectSyntax(sample.slice(declaration.length), options.separator ?? declared);
  async function* rows(): AsyncGenerator<GridRow[]> {
    for await (const batch of syntax.separator === ' ' ? spacedRows(text) : separatedRows(text, syntax))
      yield declared ? batch.filter(({ line }) => line > 1) : batch;
  }
  const name = SEPARATORS[syntax.separator[0]] ?? `"${syntax.separator}"`;
  return readGrid(rows(), options, { notes: [`${name}-separated`], separator: syntax.separator[0] });
}

function detectSyntax(sample: string, given?: string): Syntax {
  const opens = (quote: string): number =>
    sample.match(new RegExp(`(?:^|[,;|\\t]) ?${quote}[^${quote}\\n]*${quote} *(?=$|[,;|\\t])`, 'gm'))?.length ?? 0;
  // An apostrophe may open a word too; it is a quote only if nearly every one that opens a cell closes it.
  const apostrophes = sample.match(/(?:^|[,;|\t]) ?'/gm)?.length ?? 0;
  const quote = opens("'") > Math.max(opens('"'), 0.9 * apostrophes) ? "'" : '"';
  const candidates = (given ? [given] : Object.keys(SEPARATORS)).flatMap((separator) =>
    separator !== ' ' && sample.includes(`${separator} ${quote}`) && !sample.match(new RegExp(`\\w[,;|\\t]${quote}\\w`))
      ? [`${separator} `, separator]
      : [separator],
  );
  const scored = candidates.map((separator) => ({ separator, quote, fit: fitOf(sample, { separator, quote }) }));
  const best = scored.reduce((leader, other) => (other.fit > leader.fit + 0.05 ? other : leader));
  return best.fit > 0 || given
    ? best
    : { separator: /^(?:[^,\n]*\n|-?\d+,\d+\n)+$/.test(sample) && /\d,\d/.test(sample) ? ';' : ',', quote };
}

/** How evenly a separator splits the sample, from 0 to 1. */
function fitOf(sample: string, { separator, quote }: Syntax): number {
  const parsed =
    separator === ' '
      ? sample.split('\n').map(splitOnSpaces)
      : Papa.parse<string[]>(sample, { delimiter: separator, quoteChar: quote, newline: '\n' }).data;
  const rows = parsed.filter((cells) => cells.some((cell) => cell.trim() !== ''));
  const width = mode(rows.map((cells) => cells.length));
  if (width < 2) return 0;
  const even = rows.filter((cells) => cells.length === width);
  // A separator is a poor one if another still stands between numbers within its cells.
  const cells = even
    .flat()
    .slice(0, 2000)
    .map((cell) => cell.trim());
  const joined = cells.filter(
    (cell) => (separator === ' ' ? /[,;|]/ : /^[-\d.,]+(\s+[-\d.,]+)+$/).test(cell) && !readNumber(cell),
  );
  return (even.length / rows.length) * (1 - joined.length / cells.length) * (separator === ' ' ? 0.8 : 1);
}

function splitOnSpaces(line: string): string[] {
  if (!/["']/.test(line)) return line.trim().split(/\s+/);
  return Array.from(
    line.matchAll(/"((?:[^"]|"")*)"(?!\S)|'([^']*)'(?!\S)|\S+/g),
    ([bare, double, single]) => double?.replaceAll('""', '"') ?? single ?? bare,
  );
}

async function* spacedRows(text: AsyncIterable<string>): AsyncGenerator<GridRow[]> {
  let line = 0;
  for await (const lines of linesOf(text))
    yield lines.map((content) => ({ cells: splitOnSpaces(content), line: ++line }));
}

async function* separatedRows(text: AsyncIterable<string>, { separator, quote }: Syntax): AsyncGenerator<GridRow[]> {
  let line = 1;
  let rest = '';
  const parse = (last: boolean): GridRow[] => {
    const quoted = rest.includes(quote);
    const { data, errors, meta }: Papa.ParseResult<string[]> = new Papa.Parser({
      delimiter: separator,
      quoteChar: quote,
      escapeChar: quote,
      newline: '\n',
    }).parse(rest, 0, !last);
    rest = rest.slice(meta.cursor);
    const rows = data.map((cells) => {
      const row = { cells, line };
      line += quoted ? cells.join('').split('\n').length : 1;
      return row;
    });
    const broken = errors.find(({ row = 0 }) => row < rows.length);
    if (broken)
      throw badFile(
        `Line ${rows[broken.row ?? 0].line} has a quote that is not closed where its cell ends. Close it, and write a quote within a cell twice.`,
      );
    return rows;
  };
  let enough = 0;
  for await (const piece of text) {
    rest += piece;
    requireShortLine(rest.length);
    if (rest.length < enough) continue;
    yield parse(false);
    // An unfinished row is parsed again only once it has doubled, which keeps the time linear.
    enough = 2 * rest.length;
  }
  yield parse(true);
}
