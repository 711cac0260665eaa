import { markdownTable } from './markdown.ts';
import type { Experiment, Figure, Reproduction } from './reproduction.ts';

const INTRODUCTION = `# Reproductions

\`npm run reproduce\` runs the papers' experiments and writes this page; \`npm run reproduce -- tsvm svm\` runs some of
them. The tables are public data, read from the folder that \`TWINFOLD_DATA\` names (default \`../shared/data\`).

Each cell reads **ours** (paper; independent). "Independent" is a separate, model-written NumPy implementation under our
protocol, on its own random splits. A dash is a figure that was not given.
`;

function figureTable({ measure, digits = 1 }: Experiment, figures: Figure[]): string {
  const distinct = (key: 'row' | 'column'): string[] => [...new Set(figures.map((figure) => figure[key]))];
  const number = (value?: number): string => value?.toFixed(digits) ?? '–';
  const cell = (row: string, column: string): string => {
    const figure = figures.find((other) => other.row === row && other.column === column);
    return figure ? `**${number(figure.ours)}** (${number(figure.paper)}; ${number(figure.independent)})` : '';
  };
  const columns = distinct('column');
  return markdownTable(
    [measure, ...columns],
    distinct('row').map((row) => [row, ...columns.map((column) => cell(row, column))]),
  );
}

export function renderPage(papers: { id: string; reproduction: Reproduction; results: Figure[][] }[]): string {
  const sections = papers.flatMap(({ id, reproduction, results }) => [
    `## \`${id}\`\n\n${reproduction.citation}.\n`,
    ...reproduction.experiments.map(
      (experiment, k) =>
        `${experiment.protocol}\n\n${figureTable(experiment, results[k] ?? [])}\n${experiment.verdict}\n`,
    ),
  ]);
  return [INTRODUCTION, ...sections].join('\n');
}
