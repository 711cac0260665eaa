import * as library from 'twinfold';
import { type Method, methods, type Option, type Task } from 'twinfold';

const TITLES: Record<Task, string> = {
  classification: 'Classification',
  regression: 'Regression',
  clustering: 'Clustering',
  embedding: 'Embedding',
  'semi-supervised': 'Semi-supervised learning',
};

const plain = (text: string): string =>
  text
    .split('`')
    .map((part, k) => (k % 2 ? part : part.replace(/[*_<|]/g, '\\$&')))
    .join('`');

function optionRow([name, option]: [string, Option]): string {
  const fallback = option.sameAs
    ? `as \`${option.sameAs}\``
    : option.derived
      ? plain(option.derived)
      : `\`${JSON.stringify(option.default)}\``;
  const grid = option.grid ? `${option.gridUnit ? `${option.gridUnit.name} × ` : ''}${option.grid.join(', ')}` : '';
  return `| \`${name}\` | ${fallback} | ${plain(option.expects)} | ${grid} | ${plain(option.description)} |`;
}

function section(method: Method): string {
  const { id, name, summary, problem, cost, citation, departures = [], side = {}, options } = method;
  const [className] =
    Object.entries(library).find(([, value]) => (value as { method?: Method }).method === method) ?? [];
  const sides = Object.entries(side).map(([kind, use]) => `\`${kind}\` (${use})`);
  const chosen = Object.entries(options).filter(
    ([, option]) => option.choices?.length !== 1 || option.kind !== 'choice',
  );
  return [
    `## ${id}`,
    `${name}: \`${className}\`. ${plain(summary)}`,
    [
      `- **Problem:** ${plain(problem)}`,
      `- **Cost:** ${plain(cost)}`,
      ...(sides.length > 0 ? [`- **Side information:** ${sides.join(', ')}.`] : []),
      `- **Source:** ${citation}.`,
      ...departures.map((departure) => `- **Unlike the paper:** ${plain(departure)}`),
    ].join('\n'),
    ['| option | default | takes | grid | meaning |', '| --- | --- | --- | --- | --- |', ...chosen.map(optionRow)].join(
      '\n',
    ),
  ].join('\n\n');
}

/** A page for each task, by its path in the repository. */
export function referencePages(): [string, string][] {
  return Object.entries(TITLES).map(([task, title]) => {
    const own = methods.filter((method) => method.task === task);
    const head = `# ${title}\n\n<!-- Made from the methods' declarations by \`npm run docs\`. -->\n\n${own.map(({ id }) => `[${id}](#${id})`).join(' · ')}`;
    return [`docs/methods/${task}.md`, `${[head, ...own.map(section)].join('\n\n')}\n`];
  });
}
