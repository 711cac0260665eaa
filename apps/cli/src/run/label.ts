import { TwinfoldError } from '@twinfold/core';
import type { OutputColumn, Target } from '@twinfold/data';
import { create, label } from 'twinfold';
import { labelledColumns } from 'twinfold/internal';
import type { LabelFlags } from '../commands/label.ts';
import { viewsOf } from '../commands/tuning-flags.ts';
import { readDataset } from '../io/input.ts';
import { readGraphs, withoutIds } from '../io/links.ts';
import { startSession } from '../io/session.ts';
import { checkTableOutputs, writeTableResult } from '../io/table-result.ts';
import { tellLabelling, warnOfTarget } from '../print/labelling.ts';
import { writeReport } from '../report/write.ts';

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
  const target = dataset.target as Target;
  warnOfTarget(table, target, session);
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
  tellLabelling(result, table, graphFiles, session);
  await writeReport(flags, session, async ({ labellingFindings }, mapOf) =>
    labellingFindings(result, dataset, await mapOf(dataset)),
  );

  const ranks = new Map(suggestions.map((row, place) => [row, place + 1]));
  const columns: OutputColumn[] = [
    ...labelledColumns(target, result),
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
      target: target.name,
      task: target.task,
      filled: inferred.filter(Boolean).length,
      unreached: unreached.map(place),
      suggestions: suggestions.map(place),
      labels,
      confidence: Array.from(confidence),
      inferred,
    }),
  });
}
