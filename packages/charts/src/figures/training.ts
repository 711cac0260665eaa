import { metrics } from '@twinfold/selection/internal';
import { describeMethod, type Training, type Trial } from 'twinfold';
import { count, formatScore, formatValue } from '../format.ts';
import { assessmentFigures, assessmentStats, baselineRemark } from './assessment.ts';
import type { Figure, Findings } from './figure.ts';

const MOST_STEPS = 12;

const nameOf = ({ method, options }: Trial): string => `${method}${options.kernel === 'linear' ? ', linear' : ''}`;

/** The values that an option took, gathered into runs if a random search made them many. */
function stepsOf(trials: Trial[], option: string): string[][] {
  const values = trials.map(({ options }) => options[option]);
  const names = [...new Set(values.toSorted((a, b) => Number(a) - Number(b)).map(formatValue))];
  const size = Math.ceil(names.length / MOST_STEPS);
  return names.flatMap((_, k) => (k % size === 0 ? [names.slice(k, k + size)] : []));
}

function tuningFigures({ trials: all, metric }: Training): Figure[] {
  const trials = all.filter((trial) => nameOf(trial) === nameOf(all[0]) && !Number.isNaN(trial.mean));
  const [across, down] = Object.keys(all[0].options)
    .map((name) => ({ name, steps: stepsOf(trials, name) }))
    .filter(({ steps }) => steps.length > 1)
    // Options that were tied to each other, such as c1 and c2, are one axis.
    .filter(
      ({ name }, k, axes) =>
        !axes.slice(0, k).some((earlier) => trials.every(({ options }) => options[name] === options[earlier.name])),
    )
    .sort((a, b) => b.steps.length - a.steps.length);
  if (!across) return [];
  const means = trials.map(({ mean }) => mean).sort((a, b) => a - b);
  const [worst, best] = metrics[metric].loss
    ? [means[means.length - 1], means[0]]
    : [means[0], means[means.length - 1]];
  const rows = down?.steps.toReversed() ?? [['']];
  const cells = rows.map((row) =>
    across.steps.map((column) => {
      const trial = trials.find(
        ({ options }) =>
          column.includes(formatValue(options[across.name])) &&
          (!down || row.includes(formatValue(options[down.name]))),
      );
      return (
        trial && {
          text: `${formatScore(metric, trial.mean)}${trial.rows < all[0].rows ? '*' : ''}`,
          // Cubed, so that the colours tell the good trials apart.
          heat: best === worst ? 0.5 : ((trial.mean - worst) / (best - worst)) ** 3,
          outlined: trial === all[0],
        }
      );
    }),
  );
  const starred = cells.flat().some((cell) => cell?.text.endsWith('*'))
    ? ' A star marks a trial that was dropped early, on fewer rows.'
    : '';
  const label = (step: string[]): string => (step.length > 1 ? `≤ ${step.at(-1)}` : step[0]);
  return [
    {
      title: 'Tuning',
      caption: `${metrics[metric].title} of ${nameOf(all[0])}, as a mean over the folds and at the best of any other options. The outlined trial was chosen.${starred}`,
      chart: {
        kind: 'heat-map',
        rows: rows.map(label),
        columns: across.steps.map(label),
        cells,
        xLabel: across.name,
        yLabel: down?.name ?? '',
      },
    },
  ];
}

function contestFigures({ trials, metric }: Training): Figure[] {
  const leaders = trials.filter((trial, k) => trials.findIndex((other) => nameOf(other) === nameOf(trial)) === k);
  const entries = leaders.map((trial) => ({
    name: nameOf(trial),
    value: trial.mean,
    text: trial.failure ? 'failed' : `${formatScore(metric, trial.mean)}${trial.rows < trials[0].rows ? '*' : ''}`,
    samples: trial.scores,
  }));
  const starred = entries.some(({ text }) => text.endsWith('*'))
    ? ' A star marks a method that was dropped early, on fewer rows.'
    : '';
  const caption = `${metrics[metric].title} on each fold (dots) and its mean (diamond).${starred}`;
  return leaders.length > 1
    ? [{ title: 'Best of each method', caption, chart: { kind: 'ranking', metric, entries } }]
    : [];
}

const describeOptions = (options: object): string =>
  Object.entries(options)
    .map(([name, value]) => `${name} ${formatValue(value)}`)
    .join(', ');

/** `more` are the figures that need the table itself. */
export function trainingFindings(training: Training, more: Figure[]): Findings {
  const { method, options, model, trials, folds, rows, heldOut } = training;
  const caveat =
    trials.length > 1
      ? ` As the best of ${trials.length} trials, it looks a little better here than it will on new rows.`
      : '';
  return {
    headline: `${describeMethod(method).name} for “${model.preprocessing.target?.name}”`,
    summary: `${method} with ${describeOptions(options) || 'its default options'}, scored by ${folds}-fold cross-validation on ${count(rows, 'row')}.${caveat} ${baselineRemark(training)}`,
    stats: assessmentStats(training),
    figures: [
      ...assessmentFigures(training, heldOut),
      ...more,
      ...tuningFigures(training),
      ...contestFigures(training),
    ],
  };
}
