import { markdownTable } from '../markdown.ts';
import { measured } from './results.ts';
import { bookFigure, type Row } from './row.ts';
import { labelCounts, officialSplits, SETS, type SetName } from './sets.ts';

const INTRODUCTION = `# The semi-supervised benchmark

Chapter 21 of Chapelle, Schölkopf and Zien (eds.), *Semi-Supervised Learning*, 2006, on its own eight data sets and
official splits. A method sees all rows, with raw features, and the labels of one split; the figure is its mean error
on the other rows, in per cent. Text and SecStr stay sparse.

\`\`\`sh
npm run reproduce -- ssl-book        # every row, and this page
npm run reproduce -- ssl-book:svm    # one row
\`\`\`

The data is read from \`ssl-book/\` in the folder that \`TWINFOLD_DATA\` names (default \`../shared/data\`). Each split's result
is saved at once in \`tooling/reproduce/results/ssl-book/\`, and a run does only what is missing there: delete a row's file to
measure it again.

Each cell reads **ours** (the book's). A dash is a figure that was not measured. "×4" means the first four splits
only, where the book always has twelve (SecStr: ten), so a point or more of such a difference can be chance. ▲ marks a
cell more than two points behind the book at 100 labels; the reasons [follow the tables](#where-we-are-behind).

"Visible labels only" says whether our parameters came from nothing but the rows and the labels that the split shows.
Where it says no, the figure can be better than a user should expect. The book's entrants had all the labels.

The book's tables 21.9 and 21.11 misname three rows: their "1-NN" is Isomap, "MVU + 1-NN" is LLE and "LEM + 1-NN" is
plain 1-NN. The figures here are those of table 21.7, which has them right.
`;

function isBehind(row: Row, name: SetName, labels: number): boolean {
  return labels === 100 && (measured(row, name, labels)?.error ?? 0) > (bookFigure(row, name, labels) ?? 100) + 2;
}

function cell(row: Row, name: SetName, labels: number): string {
  const [ours, book] = [measured(row, name, labels), bookFigure(row, name, labels)];
  const parts = [
    ours ? `**${ours.error.toFixed(2)}**` : '–',
    book !== undefined && `(${book.toFixed(2)})`,
    ours && ours.splits < officialSplits(name) && `×${ours.splits}`,
    isBehind(row, name, labels) && '▲',
  ];
  return parts.filter(Boolean).join(' ');
}

function errorTable(rows: Row[], columns: { title: string; name: SetName; labels: number }[]): string {
  const lines = rows
    .map((row) => ({ row, cells: columns.map(({ name, labels }) => cell(row, name, labels)) }))
    .filter(({ cells }) => cells.some((text) => text !== '–'))
    .map(({ row, cells }) => [row.name, ...cells, row.label ? row.visibleOnly : '']);
  return markdownTable(['method', ...columns.map(({ title }) => title), 'visible labels only'], lines);
}

export function renderBenchmark(rows: Row[]): string {
  const sevenSets = (labels: number): string =>
    errorTable(
      rows,
      SETS.map((name) => ({ title: name, name, labels })),
    );
  const secStr = labelCounts('SecStr').map((labels) => ({
    title: `${labels} labels`,
    name: 'SecStr' as const,
    labels,
  }));
  const shortfalls = rows.flatMap((row) => {
    const names = [...SETS, 'SecStr' as const].filter((name) => isBehind(row, name, 100));
    return names.length > 0
      ? [`- **${row.name}** on ${names.join(', ')}. ${row.shortfall ?? 'The cause is not known.'}\n`]
      : [];
  });
  return [
    INTRODUCTION,
    `## 100 labels\n\n${sevenSets(100)}`,
    `## 10 labels\n\nTen labels are too few to choose parameters by, and errors vary widely between splits.\n\n${sevenSets(10)}`,
    `## SecStr\n\n83,679 rows of 315 binary columns.\n\n${errorTable(rows, secStr)}`,
    `## Where we are behind\n\n${shortfalls.join('') || 'Nowhere by more than two points.\n'}`,
    `## Settings\n\n${markdownTable(
      ['method', 'row', 'settings'],
      rows.map(({ name, id, label, settings }) => [name, label ? `\`${id}\`` : '', settings]),
    )}`,
  ].join('\n');
}
