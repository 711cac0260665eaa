import { mean } from '@twinfold/core';
import { type Dataset, describeMethod, type Labelling, type PipelineModel } from 'twinfold';
import { count, percent, short } from '../format.ts';
import type { Figure, Findings, Stat, TextTable } from './figure.ts';
import { byClass, byValue, mapFigures } from './map.ts';

const BINS = 20;
const MOST_DOUBTED = 8;
/** Past this many, given labels that were all drawn large would hide the rest. */
const MOST_MARKED = 300;

const filledRows = ({ inferred }: Labelling): number[] => inferred.flatMap((blank, row) => (blank ? [row] : []));

/** The filled rows of lowest confidence, the lowest first. */
export function leastSure(labelling: Labelling): number[] {
  const { confidence } = labelling;
  return filledRows(labelling)
    .sort((a, b) => confidence[a] - confidence[b])
    .slice(0, MOST_DOUBTED);
}

function confidenceFigure(values: number[], tolerance: number | undefined): Figure {
  const counts = new Array<number>(BINS).fill(0);
  for (const value of values) counts[Math.min(BINS - 1, Math.floor(value * BINS))]++;
  return {
    title: 'Confidence',
    caption: `The estimated chance that a filled cell is ${tolerance === undefined ? 'right' : `within ${short(tolerance)} of the truth`}. Those on the left are worth checking.`,
    chart: { kind: 'histogram', counts, from: 0, to: 1, xLabel: 'Confidence' },
  };
}

function errorStats({ tolerance, estimatedError, supervisedError, testedRows }: Labelling): Stat[] {
  if (estimatedError === undefined) return [];
  const [name, error] = tolerance === undefined ? ['error', percent] : ['RMSE', short];
  return [
    { name: `Estimated ${name}`, value: error(estimatedError), remark: `on ${count(testedRows, 'held-out label')}` },
    ...(supervisedError === undefined
      ? []
      : [{ name: `Supervised ${name}`, value: error(supervisedError), remark: 'from the labelled rows alone' }]),
  ];
}

function doubtTables({ labels, confidence, tolerance, suggestions }: Labelling, doubted: number[]): TextTable[] {
  const rows = suggestions.length > 0 ? suggestions : doubted;
  if (rows.length === 0) return [];
  const guess = (row: number): string => (tolerance === undefined ? String(labels[row]) : short(Number(labels[row])));
  return [
    {
      title: suggestions.length > 0 ? 'Most worth labelling next' : 'Least sure of these',
      rows: [
        ['Row', 'Guess', 'Confidence'],
        ...rows.map((row) => [String(row + 1), guess(row), percent(confidence[row])]),
      ],
      remarks: ['Rows count from 1, without the header.'],
    },
  ];
}

export function labellingFindings(labelling: Labelling, { target }: Dataset, map: PipelineModel | undefined): Findings {
  const { method, labels, confidence, inferred, tolerance, gain } = labelling;
  const filled = filledRows(labelling).map((row) => confidence[row]);
  const given = inferred.flatMap((blank, row) => (blank ? [] : [row]));
  const few = given.length <= MOST_MARKED;
  const doubted = leastSure(labelling);
  const how =
    method === 'auto-label'
      ? 'a blend of the models that best predict them'
      : `${method} (${describeMethod(method).name})`;
  return {
    headline: `${count(filled.length, 'blank')} of “${target?.name}” filled in`,
    summary: `From ${count(given.length, 'given label')}, with ${how}.${gain === false ? ' The unlabelled rows gave no gain.' : ''}`,
    stats: [
      { name: 'Given', value: given.length.toLocaleString('en'), remark: `of ${count(labels.length, 'row')}` },
      { name: 'Mean confidence', value: percent(mean(filled)), remark: 'of the filled cells' },
      ...errorStats(labelling),
    ],
    figures: [
      ...mapFigures(map, {
        title: 'Embedding',
        caption: `${few ? 'Outlined marks are given labels. ' : ''}Filled rows are paler the less sure they are, and the least sure are ringed.`,
        ...(tolerance === undefined ? byClass(labels) : byValue(labels)),
        always: few ? [...given, ...doubted] : doubted,
        mark: (row) => ({
          large: few && !inferred[row],
          strength: confidence[row] ** 2,
          ringed: doubted.includes(row),
        }),
      }),
      ...(filled.length > 0 ? [confidenceFigure(filled, tolerance)] : []),
    ],
    tables: doubtTables(labelling, doubted),
  };
}
