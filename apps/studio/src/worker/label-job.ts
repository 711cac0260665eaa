import { byClass, labellingFindings, leastSure } from '@twinfold/charts/internal';
import { describeValue } from '@twinfold/core';
import type { Table, Target } from '@twinfold/data';
import { cellsOf, labelSpeller } from '@twinfold/data/internal';
import { label, TwinfoldError } from 'twinfold';
import { labelledColumns } from 'twinfold/internal';
import type { JobContext, Outcome } from './jobs.ts';

/** What the user typed or chose, by row. Blank text is no answer. */
export type Answers = Readonly<Record<number, string>>;

export interface Quiz {
  /** The columns other than the target. */
  header: string[];
  /** Empty if the target holds numbers. */
  classes: string[];
  questions: { row: number; line: number; guess: string; confidence: number; cells: string[] }[];
}

const MOST_COLUMNS = 200;

/** The target with the answers among its given labels. One that differs from a class only in case is that class. */
function answered(target: Target, answers: Answers, { lines }: Table): Target {
  const known = [...new Set(target.y)].filter((value) => value !== null);
  const y = [...target.y];
  for (const [row, typed] of Object.entries(answers)) {
    const text = typed.trim();
    if (text === '') continue;
    const value =
      typeof known[0] === 'number'
        ? Number(text.replace(',', '.'))
        : (known.find((name) => String(name).toLowerCase() === text.toLowerCase()) ?? text);
    if (typeof value === 'number' && !Number.isFinite(value))
      throw new TwinfoldError(
        'invalid-input',
        `The answer for line ${lines[+row]} is ${describeValue(text)}, but ${describeValue(target.name)} holds numbers.`,
      );
    y[+row] = value;
    if (!known.includes(value)) known.push(value);
  }
  return { ...target, y };
}

export async function labelJob({ table, dataset, job, onProgress, warn, drawMap }: JobContext): Promise<Outcome> {
  const original = dataset.target as Target;
  const target = answered(original, job.answers ?? {}, table);
  const labelling = await label({ ...dataset, target }, { method: job.method, options: job.options, onProgress });
  const { model, labels, confidence } = labelling;
  labelling.warnings.forEach(warn);

  const numeric = target.task === 'regression';
  const spell = labelSpeller(target);
  const others = (cells: readonly string[]): string[] =>
    cells.slice(0, MOST_COLUMNS).filter((_, j) => table.columns[j]?.name !== target.name);
  return {
    model,
    // The quiz takes the place of the table of doubtful rows.
    findings: { ...labellingFindings(labelling, dataset, await drawMap()), tables: [] },
    columns: labelledColumns(original, labelling),
    quiz: {
      header: others(table.columns.map(({ name }) => name)),
      classes: numeric ? [] : byClass(labels, (value) => String(spell(value))).legend,
      questions: leastSure(labelling).map((row) => ({
        row,
        line: table.lines[row],
        guess: String(numeric ? Number(Number(labels[row]).toPrecision(4)) : spell(labels[row])),
        confidence: confidence[row],
        cells: others(cellsOf(table, row)),
      })),
    },
  };
}
