import * as library from 'twinfold';
import { type Method, methods, type Option, type Task } from 'twinfold';

const TITLES: Record<Task, string> = {
  classification: 'Classification',
  regression: 'Regression',
  clustering: 'Clustering',
  embedding: 'Embedding',
  'semi-supervised': 'Semi-supervised learning',
};

const NOTATION =
  'There are n rows and d columns. φ(x) is a row’s features: the row itself with a linear kernel, and otherwise its image in the kernel’s space, or its p kernel values with the `basis` rows. The grid is what `train` and `search` try unless you give one. `twinfold` exports each class, and `twinfold methods ID` prints its entry.';

const TWIN_NOTATION =
  'A twin fits one plane z = [u; b] per class. A design row is [φ(x), 1]; P holds those of the plane’s own class, and N those of the other. Class +1 is the second in sorted order.';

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
    const head = [
      `# ${title}`,
      "<!-- Made from the methods' declarations by `npm run docs`. -->",
      own.map(({ id }) => `[${id}](#${id})`).join(' · '),
      NOTATION,
      ...(task === 'classification' ? [TWIN_NOTATION] : []),
    ];
    return [`docs/methods/${task}.md`, `${[...head, ...own.map(section)].join('\n\n')}\n`];
  });
}
