import type { OutputColumn, Table } from '@twinfold/data';
import type { PipelineModel } from 'twinfold';
import { clearProgress } from '../print/terminal.ts';
import { checkOutputs, requireTextName, writeJson, writeTableTo } from './output.ts';
import type { Session } from './session.ts';

/** The flags of a command whose result is its input table with more columns. */
export interface TableOutputFlags {
  out?: string;
  model?: string;
  report?: string;
  json?: boolean;
}

export function checkTableOutputs(
  { out, model, report }: TableOutputFlags,
  inputs: readonly (string | undefined)[],
): void {
  requireTextName(out);
  checkOutputs([out, model, report], inputs);
}

/** Under --json, standard output is for the one JSON object, and the table is written only to --out. */
export async function writeTableResult(
  flags: TableOutputFlags,
  session: Session,
  result: { table: Table; columns: OutputColumn[]; model?: PipelineModel; json(): object },
): Promise<void> {
  if (flags.model !== undefined && result.model) {
    await writeJson(flags.model, result.model);
    session.note(`Saved the model to ${flags.model}.`);
  }
  clearProgress();
  if (flags.out !== undefined || !flags.json) await writeTableTo(flags.out, result.table, result.columns);
  if (flags.out !== undefined) session.note(`Wrote ${flags.out}.`);
  if (flags.json) await session.finish(result.json(), () => []);
}
