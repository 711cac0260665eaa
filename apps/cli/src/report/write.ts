import type * as Charts from '@twinfold/charts/internal';
import type { Dataset, PipelineModel, PreprocessingOptions } from 'twinfold';
import type { CommonFlags, ReportFlags } from '../commands/flags.ts';
import { writeOutput } from '../io/output.ts';
import type { Session } from '../io/session.ts';
import { printable } from '../print/terminal.ts';
import { VERSION } from '../version.ts';
import { commandLine } from './command-line.ts';

/** Writes the page that --report asks for, if any. Only then are the charts loaded, and `find` called. */
export async function writeReport(
  { report, seed = 0, scale, textWeighting }: ReportFlags & CommonFlags & PreprocessingOptions,
  session: Session,
  find: (
    charts: typeof Charts,
    mapOf: (dataset: Dataset) => Promise<PipelineModel | undefined>,
  ) => Charts.Findings | Promise<Charts.Findings>,
): Promise<void> {
  if (report === undefined) return;
  const charts = await import('@twinfold/charts/internal');
  const { signal, warn } = session;
  const findings = await find(charts, (dataset) => charts.mapOf(dataset, { scale, textWeighting, signal, warn }));
  const args = process.argv.slice(2);
  const { notes, warnings } = session.told();
  const run = {
    name: args[0],
    command: commandLine(args),
    facts: {
      Twinfold: VERSION,
      Node: process.versions.node,
      Seed: String(seed),
      Finished: `${new Date().toISOString().slice(0, 16).replace('T', ' ')} UTC`,
      Took: `${process.uptime().toFixed(1)} s`,
    },
    notes: notes.filter((note) => !findings.summary.includes(note)).map(printable),
    warnings: warnings.map(printable),
  };
  await writeOutput(report, [charts.reportPage(run, findings)]);
  session.note(`Wrote the report to ${report}.`);
}
