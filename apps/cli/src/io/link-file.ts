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

/** The headings of the column about the link, in a file of edges and in one of pairs. */
export const WEIGHT = /^(weights?|w|value|similarity|strength|score|count|dist(ance)?|length|cost)$/;
export const KIND = /^(type|kind|link|constraint|relation|label)$/;
const ENDS = [/^(from|source)$/, /^(to|target)$/];
const ROW_COUNTER = /^(|id|index|#|edge|pair)$/;

export function refuseLink({ table }: Pick<LinkFile, 'table'>, row: number, fault: string): never {
  throw new TwinfoldError('invalid-input', `Line ${table.lines[row]} ${fault}`);
}

/** The columns of the two ends, and then the one about the link. Headings may pick them from among others. */
function rolesOf(columns: Column[], headings: Map<Column, string>, aboutHeading: RegExp): Column[] {
  const is = (pattern: RegExp) => (column: Column) => pattern.test(headings.get(column) ?? '?');
  const named = [...ENDS, aboutHeading].flatMap((pattern) => columns.find(is(pattern)) ?? []);
  if (named.length === 3) return named;
  const counted = columns.length > 2 && is(ROW_COUNTER)(columns[0]) && !is(aboutHeading)(columns[2]);
  const rest = columns.slice(Number(counted));
  if (rest.length < 2 || rest.length > 3) {
    throw new TwinfoldError(
      'invalid-input',
      `It has ${rest.length} columns. Write one link per line: its two rows, and then its weight or kind if it has one; or head those columns "from", "to", and "weight" or "kind".`,
    );
  }
  const about = rest.length === 3 ? (rest.findLast(is(aboutHeading)) ?? rest[2]) : undefined;
  return about ? [...rest.filter((column) => column !== about), about] : rest;
}

/** `table` was read as if it had no header. Its first row is one if none of its cells is a number or names a row. */
export function linkFileOf(
  table: Table,
  aboutHeading: RegExp,
  namesRow: (column: Column, row: number) => boolean,
): LinkFile {
  const filledIn = table.columns.filter(
    (column) => column.words.length > 0 || column.numbers.some((value) => !Number.isNaN(value)),
  );
  const hasHeader = table.named || !filledIn.some((column) => namesRow(column, 0) || !Number.isNaN(column.numbers[0]));
  const headingOf = (column: Column): string => (table.named ? column.name : (cellText(column, 0) ?? '')).trim();
  const headings = new Map(hasHeader ? filledIn.map((column) => [column, headingOf(column).toLowerCase()]) : []);
  const columns = rolesOf(filledIn, headings, aboutHeading);
  const [from, to, about] = columns;
  const first = Number(hasHeader && !table.named);
  if (table.rowCount <= first) throw new TwinfoldError('invalid-input', 'It lists no link.');
  for (const { doubt } of columns) if (doubt) throw new TwinfoldError('invalid-input', doubt);
  return { ends: [from, to], about, heading: headings.get(about), first, table };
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
