import { metrics } from '@twinfold/selection/internal';
import type { Assessment, ConfusionMatrix, MetricName } from 'twinfold';
import { alignRows } from './terminal.ts';

const WIDEST_LINE = 160;

export function formatMetric(name: MetricName, value = NaN): string {
  if (Number.isNaN(value)) return '–';
  if (metrics[name].loss) return String(Number(value.toPrecision(4)));
  return name === 'auc' || name === 'r2'
    ? (Math.abs(value) < 5e-4 ? 0 : value).toFixed(3)
    : `${(100 * value).toFixed(1)}%`;
}

export function formatOptions(options: object): string {
  return Object.entries(options)
    .map(([name, value]) => `${name}=${typeof value === 'object' ? JSON.stringify(value) : value}`)
    .join(' ');
}

/** The metrics beside their baseline, then the confusion matrix. */
export function assessmentLines(
  { task, metrics: figures, baseline, confusion }: Assessment,
  heading: string,
): string[] {
  const rows = (Object.keys(figures) as MetricName[]).map((name) => [
    metrics[name].title,
    formatMetric(name, figures[name]),
    formatMetric(name, baseline[name]),
  ]);
  const table = alignRows([
    ['', heading, task === 'regression' ? 'baseline (the mean)' : 'baseline (majority class)'],
    ...rows,
  ]);
  return confusion ? [...table, '', ...confusionLines(confusion)] : table;
}

function confusionLines({ classes, counts }: ConfusionMatrix): string[] {
  const names = classes.map(String);
  const table = (heads: string[], sides: string[]): string[] =>
    alignRows([['', ...heads], ...counts.map((row, k) => [sides[k], ...row.map(String)])]);
  const numbered = (): string[] =>
    table(
      names.map((_, k) => String(k + 1)),
      names.map((name, k) => `${k + 1} ${name}`),
    );
  const lines = [table(names, names), numbered()].find((candidate) => candidate[0].length <= WIDEST_LINE);
  if (lines) return ['Confusion matrix (rows are true classes, columns are predictions):', ...lines];
  const mistakes = counts.flatMap((row, k) =>
    row.flatMap((count, j) => (j !== k && count > 0 ? [[names[k], names[j], String(count)]] : [])),
  );
  const commonest = mistakes.sort((a, b) => Number(b[2]) - Number(a[2])).slice(0, 10);
  return [
    'The commonest mistakes (--json has the whole confusion matrix):',
    ...alignRows([['true', 'predicted', 'rows'], ...commonest], 2),
  ];
}
