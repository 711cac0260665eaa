import type { TextTable } from '@twinfold/charts/internal';
import { mean } from '@twinfold/core';
import { formatRow } from '@twinfold/data/internal';
import type { Comparison, ComparisonCell } from 'twinfold';
import { alignRows } from './terminal.ts';

interface Summary {
  caption: string;
  /** The first row is the head. */
  scores: string[][];
  pairs: string[][];
  remarks: string[];
}

const short = (value: number): string =>
  Number.isFinite(value) ? String(Number(value.toPrecision(3))) : value > 0 ? '∞' : '–';
const formatP = (p: number): string => (p < 1e-4 ? '< 0.0001' : p.toFixed(4));

/** The table as text cells. `plain` makes a name safe in the style, and `best` marks a row's best cell. */
function summarise(
  { methods, metric, title, loss, table, significance }: Comparison,
  plain: (text: string) => string,
  best: (text: string) => string,
): Summary {
  const percent = !loss && !['auc', 'r2', 'ari'].includes(metric);
  const number = (value: number): string =>
    loss ? short(value) : percent ? (100 * value).toFixed(2) : value.toFixed(3);
  const cellText = (cell: ComparisonCell, row: ComparisonCell[]): string => {
    if (Number.isNaN(cell.mean)) return 'failed';
    const text = `${number(cell.mean)} ± ${number(cell.deviation)}`;
    return row.length === 1 || row.some((other) => (loss ? cell.mean - other.mean : other.mean - cell.mean) > 1e-12)
      ? text
      : best(text);
  };
  const scores = [
    ['', ...methods.map(plain)],
    ...table.map((row) => [plain(row[0].dataset), ...row.map((cell) => cellText(cell, row))]),
    ['Seconds per fit', ...methods.map((_, j) => short(mean(table.map((row) => row[j].seconds))))],
  ];
  const caption = plain(
    `${title}${percent ? ' in %' : ''}: mean ± deviation over ${table[0][0].trials.length} held-out splits.`,
  );
  if (!significance) return { caption, scores, pairs: [], remarks: [] };

  const { over, meanRanks, friedman, imanDavenport, criticalDifference, pairs } = significance;
  return {
    caption,
    scores: [...scores, ['Mean rank', ...meanRanks.map((rank) => rank.toFixed(2))]],
    pairs: [
      ['Pair', 'Win/tie/loss', 'Wilcoxon p', 'Holm p'],
      ...pairs.map(({ first, second, wins, ties, losses, p, holmP }) => [
        plain(`${methods[first]} against ${methods[second]}`),
        `${wins}/${ties}/${losses}`,
        plain(formatP(p)),
        plain(formatP(holmP)),
      ]),
    ],
    remarks: [
      `Friedman: chi-square(${friedman.degrees}) = ${short(friedman.statistic)}, p ${formatP(friedman.p)}.`,
      `Iman-Davenport: F(${imanDavenport.degrees.join(', ')}) = ${short(imanDavenport.statistic)}, p ${formatP(imanDavenport.p)}.`,
      `Nemenyi's critical difference of mean ranks, at 5%: ${criticalDifference.toFixed(2)}.`,
      ...(over === 'folds'
        ? ['With one data set the tests run over its folds, which share training rows: their p-values are too small.']
        : []),
    ].map((remark) => plain(remark.replace(/p (\d)/, 'p = $1'))),
  };
}

/** The tables of a report. */
export function comparisonTables(comparison: Comparison): TextTable[] {
  const { caption, scores, pairs, remarks } = summarise(comparison, String, (cell) => `★ ${cell}`);
  return [
    { title: 'Scores', rows: scores, remarks: [`${caption} A star marks the best.`] },
    ...(pairs.length > 0 ? [{ title: 'Significance', rows: pairs, remarks }] : []),
  ];
}

function text(comparison: Comparison): string[] {
  const { caption, scores, pairs, remarks } = summarise(comparison, String, (cell) => `*${cell}`);
  return [
    '',
    `${caption} A star marks the best.`,
    '',
    ...alignRows(scores),
    ...(pairs.length > 0 ? ['', ...alignRows(pairs), '', ...remarks] : []),
  ];
}

function markdown(comparison: Comparison): string[] {
  const { caption, scores, pairs, remarks } = summarise(
    comparison,
    (name) => name.replace(/[\\|*_`<[]/g, '\\$&'),
    (cell) => `**${cell}**`,
  );
  const table = ([head, ...rows]: string[][]): string[] =>
    head
      ? [
          '',
          ...[head, head.map((_, j) => (j === 0 ? '---' : '--:')), ...rows].map((cells) => `| ${cells.join(' | ')} |`),
        ]
      : [];
  return [caption, ...table(scores), ...table(pairs), '', ...remarks.map((remark) => `- ${remark}`)];
}

const LATEX_WORDS: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '$<$',
  '>': '$>$',
  '²': '$^2$',
  '∞': '$\\infty$',
};

function latex(comparison: Comparison): string[] {
  const plain = (name: string): string =>
    name.replace(/[\\~^<>²∞&%$#_{}]/g, (sign) => LATEX_WORDS[sign] ?? `\\${sign}`);
  const { caption, scores, pairs, remarks } = summarise(comparison, plain, (cell) => `\\textbf{${cell}}`);
  const line = (cells: string[]): string => `${cells.join(' & ')} \\\\`;
  const table = ([head, ...rows]: string[][], title: string): string[] =>
    head
      ? [
          '\\begin{table}',
          '\\centering',
          `\\caption{${title}}`,
          `\\begin{tabular}{l${'r'.repeat(head.length - 1)}}`,
          '\\hline',
          line(head),
          '\\hline',
          ...rows.map(line),
          '\\hline',
          '\\end{tabular}',
          '\\end{table}',
        ]
      : [];
  return [...table(scores, caption), ...table(pairs, remarks.join(' '))].map((row) =>
    row.replaceAll('±', '$\\pm$').replaceAll('–', '--'),
  );
}

/** One row per data set and method, unrounded. The tests are in the other styles. */
function csv({ table, metric, significance }: Comparison): string[] {
  const known = (value?: number): number | null => (value === undefined || Number.isNaN(value) ? null : value);
  const rows = table.flatMap((row) =>
    row.map(({ dataset, method, mean: score, deviation, seconds, trials }, j) => [
      dataset,
      method,
      metric,
      ...[score, deviation, seconds, significance?.meanRanks[j]].map(known),
      trials.filter((trial) => 'failure' in trial).length,
    ]),
  );
  return [['dataset', 'method', 'metric', 'mean', 'deviation', 'seconds', 'mean_rank', 'failures'], ...rows].map(
    (cells) => formatRow(cells, { separator: ',', decimal: '.', newline: '', marked: false }),
  );
}

export const comparisonStyles = {
  text,
  markdown,
  latex,
  csv,
  json: (comparison: Comparison): string[] => [JSON.stringify(comparison)],
};

export type TableStyle = keyof typeof comparisonStyles;
