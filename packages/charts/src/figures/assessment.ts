import { sum } from '@twinfold/core';
import { metrics } from '@twinfold/selection/internal';
import {
  type Assessment,
  type ConfusionMatrix,
  type Label,
  type MetricName,
  type PipelineModel,
  type Predictions,
  rocCurves,
  type Table,
} from 'twinfold';
import type { Point } from '../charts/marks.ts';
import { clip, count, formatScore, percent } from '../format.ts';
import type { Figure, Findings, Stat } from './figure.ts';
import { drawn, sampleRemark } from './sample.ts';

const MOST_CONFUSED_CLASSES = 30;
const MOST_CURVE_POINTS = 500;

export function assessmentStats({ metrics: figures, baseline }: Assessment): Stat[] {
  return (Object.keys(figures) as MetricName[]).map((name) => ({
    name: metrics[name].title,
    value: formatScore(name, figures[name]),
    remark: `baseline ${formatScore(name, baseline[name])}`,
  }));
}

function confusionFigure({ classes, counts }: ConfusionMatrix): Figure {
  const names = classes.map(String);
  if (classes.length > MOST_CONFUSED_CLASSES) {
    const mistakes = counts.flatMap((row, i) =>
      row
        .map((value, j) => ({
          name: `${clip(names[i], 10)} → ${clip(names[j], 10)}`,
          value,
          text: String(value),
          group: 1,
        }))
        .filter(({ value }, j) => value > 0 && j !== i),
    );
    const entries = mistakes.sort((a, b) => b.value - a.value).slice(0, 10);
    return {
      title: 'Commonest mistakes',
      caption: 'True class → predicted class. There are too many classes for a confusion matrix.',
      chart: {
        kind: 'ranking',
        entries: entries.length > 0 ? entries : [{ name: 'None', value: 0, text: '0', samples: [] }],
      },
    };
  }
  const cells = counts.map((row, i) =>
    row.map((rows, j) =>
      rows > 0 ? { text: String(rows), heat: rows / sum(row), group: i === j ? 0 : 1 } : undefined,
    ),
  );
  return {
    title: 'Confusion matrix',
    caption:
      'Rows by true and predicted class, shaded by their share of the true class. Mistakes lie off the diagonal.',
    chart: { kind: 'heat-map', rows: names, columns: names, cells, xLabel: 'Predicted', yLabel: 'True' },
  };
}

function rocFigures({ truth, scores, classes }: Predictions): Figure[] {
  const curves = (scores && classes ? rocCurves(truth, scores, classes) : []).map(({ label, points, area }) => {
    const stride = Math.ceil(points.length / MOST_CURVE_POINTS);
    return { label: String(label), area, points: points.filter((_, k) => k % stride === 0 || k === points.length - 1) };
  });
  const caption =
    'A class against the rest as its threshold moves, with the area under the curve. The dashed line is chance.';
  return curves.length > 0 ? [{ title: 'ROC', caption, chart: { kind: 'roc', curves } }] : [];
}

function residualFigures({ truth, predicted }: Predictions): Figure[] {
  const pairs = drawn(truth.map((value, i): Point => [predicted[i] as number, value as number]));
  const remark = sampleRemark(truth.length);
  return [
    {
      title: 'Predicted and true',
      caption: `A perfect model would put every row on the dashed line.${remark}`,
      chart: {
        kind: 'scatter',
        dots: pairs.map((at) => ({ at })),
        xLabel: 'Predicted',
        yLabel: 'True',
        guide: 'diagonal',
      },
    },
    {
      title: 'Residuals',
      caption: `A curve here is a pattern that the model missed; a funnel is noise that varies.${remark}`,
      chart: {
        kind: 'scatter',
        dots: pairs.map(([x, y]) => ({ at: [x, y - x] })),
        xLabel: 'Predicted',
        yLabel: 'True − predicted',
        guide: 'zero',
      },
    },
  ];
}

export function assessmentFigures({ confusion }: Assessment, predictions: Predictions): Figure[] {
  return confusion ? [confusionFigure(confusion), ...rocFigures(predictions)] : residualFigures(predictions);
}

/** The rows of a table between a twin regressor's two functions. `truth` has an entry for each row. */
export function boundsFigures(
  model: PipelineModel,
  table: Table,
  truth: readonly (Label | null)[],
  whose: string,
): Figure[] {
  const bounds = model.bounds?.(table).to2DArray();
  if (!bounds) return [];
  const rows = bounds.flatMap(([lower, upper], i) =>
    truth[i] === null ? [] : [{ lower, upper, value: truth[i] as number }],
  );
  const within = ({ lower, upper, value }: (typeof rows)[number]): boolean => lower <= value && value <= upper;
  // Measured from its middle, the band is not lost in the range of the target.
  const shown = drawn(rows)
    .sort((a, b) => a.upper - a.lower - (b.upper - b.lower))
    .map(({ lower, upper, value }) => {
      const middle = (lower + upper) / 2;
      return { lower: lower - middle, upper: upper - middle, value: value - middle };
    });
  return [
    {
      title: 'Bounds',
      caption: `${percent(rows.filter(within).length / rows.length)} of ${whose} lie between the lower and the upper function.${sampleRemark(rows.length)}`,
      chart: {
        kind: 'scatter',
        dots: shown.map((row, k) => ({ at: [k, row.value], group: within(row) ? 0 : 1 })),
        band: { lower: shown.map(({ lower }, k) => [k, lower]), upper: shown.map(({ upper }, k) => [k, upper]) },
        legend: ['Within', 'Outside'],
        xLabel: 'Rows, from the narrowest bounds to the widest',
        yLabel: 'True − middle of the bounds',
      },
    },
  ];
}

export const baselineRemark = ({ task }: Assessment): string =>
  `The baseline always predicts ${task === 'regression' ? 'the mean' : 'the commonest class'}.`;

export function evaluationFindings(
  model: PipelineModel,
  assessment: Assessment,
  predictions: Predictions,
  more: Figure[],
): Findings {
  return {
    headline: `${model.method} on “${model.preprocessing.target?.name}”`,
    summary: `The saved model was scored on ${count(assessment.rows, 'row')}. ${baselineRemark(assessment)}`,
    stats: assessmentStats(assessment),
    figures: [...assessmentFigures(assessment, predictions), ...more],
  };
}
