import { TwinfoldError } from '@twinfold/core';
import type { OutputColumn, Table } from '@twinfold/data';
import { create, type Labelling, label } from 'twinfold';
import type { LabelFlags } from '../commands/label.ts';
import { viewsOf } from '../commands/tuning-flags.ts';
import { readDataset } from '../io/input.ts';
import { readGraphs, withoutIds } from '../io/links.ts';
import { type Session, startSession } from '../io/session.ts';
import { checkTableOutputs, writeTableResult } from '../io/table-result.ts';
import { labelSpeller } from '../print/columns.ts';
import { writeReport } from '../report/write.ts';

const counted = (count: number): string => count.toLocaleString('en');

export async function runLabel(file: string, flags: LabelFlags): Promise<void> {
  const session = startSession(flags);
  const { graph: graphFiles = [] } = flags;
  checkTableOutputs(flags, [file, ...graphFiles]);
  if (flags.method !== undefined) create(flags.method, flags.set);
  const { table, dataset } = await readDataset(file, withoutIds(flags), session, {
    views: viewsOf(flags),
    keepCells: true,
    allowNone: graphFiles.length > 0,
  });
  const graphs = graphFiles.length > 0 ? await readGraphs(graphFiles, table, flags, session) : undefined;
  const { target } = dataset;
  if (target && !target.y.includes(null))
    session.warn(`Column "${target.name}" has no blank cell to fill. If you meant another, name it with --target.`);
  const { signal, onProgress } = session;
  const result = await label(
    { ...dataset, side: { ...dataset.side, graphs } },
    { ...flags, options: flags.set, signal, onProgress },
  );
  const { model, labels, confidence, inferred, unreached, suggestions, warnings: _, ...figures } = result;
  if (flags.model !== undefined && !model)
    throw new TwinfoldError(
      'invalid-option',
      'These labels come from the graphs alone, so there is no model for new rows. Leave --model out.',
    );
  tell(result, table, session);
  await writeReport(flags, session, async ({ labellingFindings, mapOf }) => {
    const map = await mapOf(dataset, {
      scale: flags.scale,
      textWeighting: flags.textWeighting,
      signal,
      warn: session.warn,
    });
    return labellingFindings(result, dataset, map);
  });

  const spell = labelSpeller(target);
  // More digits than these would be noise.
  const shown = (row: number): string | number =>
    target?.task === 'regression' ? Number(Number(labels[row]).toPrecision(8)) : spell(labels[row]);
  const ranks = new Map(suggestions.map((row, place) => [row, place + 1]));
  const columns: OutputColumn[] = [
    { name: target?.name ?? '', replaces: true, cell: (row) => (inferred[row] ? shown(row) : undefined) },
    { name: 'confidence', cell: (row) => Number(confidence[row].toFixed(4)) },
    { name: 'inferred', cell: (row) => String(inferred[row]) },
    ...(flags.suggest ? [{ name: 'suggested', cell: (row: number) => ranks.get(row) }] : []),
  ];
  const place = (row: number): object => ({
    row: row + 1,
    line: table.lines[row],
    label: labels[row],
    confidence: confidence[row],
  });
  await writeTableResult(flags, session, {
    table,
    model,
    columns,
    json: () => ({
      ...figures,
      target: target?.name,
      task: target?.task,
      filled: inferred.filter(Boolean).length,
      unreached: unreached.map(place),
      suggestions: suggestions.map(place),
      labels,
      confidence: Array.from(confidence),
      inferred,
    }),
  });
}

function tell(result: Labelling, table: Table, { note, warn }: Session): void {
  const { method, inferred, tolerance, estimatedError, supervisedError, gain, testedRows, unreached, suggestions } =
    result;
  const filled = inferred.filter(Boolean).length;
  const how = method === 'auto-label' ? 'a blend of models' : method;
  note(`Filled ${counted(filled)} blank cells from ${counted(inferred.length - filled)} given ones, with ${how}.`);
  const error = (value: number): string =>
    tolerance === undefined ? `${(100 * value).toFixed(1)}%` : `${Number(value.toPrecision(3))} (root mean square)`;
  if (estimatedError !== undefined)
    note(
      `Estimated error: ${error(estimatedError)}, on ${counted(testedRows)} given labels that were hidden for the test.`,
    );
  if (tolerance !== undefined)
    note(`Confidence is the chance that a value is within ${Number(tolerance.toPrecision(3))} of the truth.`);
  if (supervisedError !== undefined && filled > 0) {
    const alone = `From the labelled rows alone the estimated error is ${error(supervisedError)}.`;
    note(gain ? alone : `The unlabelled rows gave no gain. ${alone}`);
  }
  for (const warning of result.warnings) warn(warning);
  const listed = (rows: readonly number[]): string =>
    rows.map((row) => `row ${row + 1} (line ${table.lines[row]})`).join(', ');
  if (unreached.length > 0)
    warn(
      `Unreached rows have confidence 0: ${listed(unreached.slice(0, 5))}${unreached.length > 5 ? ` and ${counted(unreached.length - 5)} more` : ''}.`,
    );
  if (suggestions.length > 0) note(`Most worth labelling next: ${listed(suggestions)}.`);
}
