// A file of edges or pairs: two columns that name rows, and perhaps a third about the link.
import { describeValue, TwinfoldError } from '@twinfold/core';
import { type Column, cellText, type Table } from '@twinfold/data';

export interface LinkFile {
  readonly ends: readonly [Column, Column];
  readonly about?: Column;
  /** The heading of `about`, in lower case. */
  readonly heading?: string;
  /** The first row past the header. */
  readonly first: number;
  readonly table: Table;
}

const ABOUT =
  /^(weights?|w|value|similarity|strength|score|count|type|kind|link|constraint|relation|label|dist(ance)?|length|cost)$/;
const ROW_COUNTER = /^(|id|index|#|edge|pair)$/;

export function refuseLink({ table }: Pick<LinkFile, 'table'>, row: number, fault: string): never {
  throw new TwinfoldError('invalid-input', `Line ${table.lines[row]} ${fault}`);
}

/** `table` was read as if it had no header. Its first row is one if at most one of its cells names a row. */
export function linkFileOf(table: Table, namesRow: (column: Column, row: number) => boolean): LinkFile {
  const filledIn = table.columns.filter(
    (column) => column.words.length > 0 || column.numbers.some((value) => !Number.isNaN(value)),
  );
  const headingOf = (column: Column): string => (cellText(column, 0) ?? '').trim().toLowerCase();
  const hasHeader = table.named || !filledIn.some((column) => namesRow(column, 0) || !Number.isNaN(column.numbers[0]));
  const headings = new Map(
    filledIn.map((column) => [
      column,
      table.named ? column.name.toLowerCase() : hasHeader ? headingOf(column) : undefined,
    ]),
  );
  const is = (pattern: RegExp) => (column: Column) => pattern.test(headings.get(column) ?? '?');
  const columns =
    filledIn.length > 2 && is(ROW_COUNTER)(filledIn[0]) && !is(ABOUT)(filledIn[2]) ? filledIn.slice(1) : filledIn;
  if (columns.length < 2 || columns.length > 3) {
    throw new TwinfoldError(
      'invalid-input',
      `It has ${columns.length} columns. Write one link per line: its two rows, and then its weight or kind if it has one.`,
    );
  }
  const about = columns.length === 3 ? (columns.findLast(is(ABOUT)) ?? columns[2]) : undefined;
  const [from, to] = columns.filter((column) => column !== about);
  const first = Number(hasHeader && !table.named);
  if (table.rowCount <= first) throw new TwinfoldError('invalid-input', 'It lists no link.');
  for (const { doubt } of columns) if (doubt) throw new TwinfoldError('invalid-input', doubt);
  return { ends: [from, to], about, heading: about && headings.get(about), first, table };
}

/** Each link as [i, j, weight]. An edge that is listed again, in either direction, counts once, at its largest weight. */
export function edgesOf(file: LinkFile, pairs: readonly number[][], rowCount: number): number[][] {
  const { about, heading, first } = file;
  if (/^(dist|length|cost)/.test(heading ?? ''))
    throw new TwinfoldError(
      'invalid-input',
      `Its column ${describeValue(heading)} grows as rows differ, but a weight must grow as they are alike. Convert it, or leave it out.`,
    );
  const edges = new Map<number, number[]>();
  for (const [k, [i, j]] of pairs.entries()) {
    const weight = about ? about.numbers[first + k] : 1;
    if (about && !(weight >= 0 && weight < Infinity))
      refuseLink(
        file,
        first + k,
        `has the weight ${describeValue(cellText(about, first + k) ?? '')}; it must be a number that is not negative.`,
      );
    const key = Math.min(i, j) * rowCount + Math.max(i, j);
    if (weight > (edges.get(key)?.[2] ?? 0)) edges.set(key, [i, j, weight]);
  }
  return [...edges.values()];
}

const TOGETHER = /^(must(link)?|ml|same|together|yes|true|\+?1)$/;
const APART = /^(can(not|t)(link)?|cl|different|apart|no|false|0|-1)$/;

export function constraintsOf(
  file: LinkFile,
  pairs: readonly number[][],
): { mustLink: number[][]; cannotLink: number[][] } {
  const { about, heading, first } = file;
  if (!about)
    throw new TwinfoldError('invalid-input', 'It needs a third column that says "must" or "cannot" for each pair.');
  const found = { mustLink: [] as number[][], cannotLink: [] as number[][] };
  for (const [k, pair] of pairs.entries()) {
    const written = cellText(about, first + k) ?? '';
    const kind = written
      .toLowerCase()
      .replace(/(?<=.)[\s_'’-]/g, '')
      .trim();
    if (!TOGETHER.test(kind) && !APART.test(kind))
      refuseLink(file, first + k, `has the kind ${describeValue(written)}; write "must" or "cannot".`);
    // Under a heading such as "cannot_link", a 1 could mean either.
    if (/^(can|diff|apart)/.test(heading ?? '') && /^(yes|no|true|false|[+-]?\d)$/.test(kind))
      refuseLink(
        file,
        first + k,
        `has ${describeValue(written)} under ${describeValue(heading)}; write "must" or "cannot".`,
      );
    if (pair[0] === pair[1]) refuseLink(file, first + k, 'pairs a row with itself.');
    found[TOGETHER.test(kind) ? 'mustLink' : 'cannotLink'].push(pair);
  }
  return found;
}
