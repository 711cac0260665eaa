import { embed } from 'twinfold';
import type { EmbedFlags } from '../commands/embed.ts';
import { readDataset, warnOfLabelColumn } from '../io/input.ts';
import { startSession } from '../io/session.ts';
import { checkTableOutputs, writeTableResult } from '../io/table-result.ts';
import { matrixColumns } from '../print/columns.ts';
import { writeReport } from '../report/write.ts';

export async function runEmbed(file: string, flags: EmbedFlags): Promise<void> {
  const session = startSession(flags);
  checkTableOutputs(flags, [file]);
  const { table, dataset } = await readDataset(file, flags, session, { target: flags.truth ?? null, keepCells: true });
  warnOfLabelColumn(dataset, session);
  const model = await embed(dataset, {
    ...flags,
    options: flags.set,
    signal: session.signal,
    onProgress: session.onProgress,
  });
  const { method, report, details, embedding } = model.model;
  session.note(`Embedded by ${method} in ${embedding?.columns} dimensions.`);
  for (const warning of report.warnings) session.warn(warning);
  await writeReport(flags, session, ({ embeddingFindings }) => embeddingFindings(model, dataset));
  await writeTableResult(flags, session, {
    table,
    model,
    columns: matrixColumns(embedding, (j) => `component${j + 1}`),
    json: () => ({ method, report, details, embedding: embedding?.to2DArray() }),
  });
}
