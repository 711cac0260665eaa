import { extname } from 'node:path';
import { TwinfoldError } from '@twinfold/core';
import { type Comparison, compare, type Dataset, describeMethod } from 'twinfold';
import type { TrialExecutor } from 'twinfold/internal';
import type { CompareFlags } from '../commands/compare.ts';
import { viewsOf } from '../commands/tuning-flags.ts';
import { displayName, readDataset } from '../io/input.ts';
import { checkOutputs, writeOutput } from '../io/output.ts';
import { type Session, startSession } from '../io/session.ts';
import { comparisonStyles, comparisonTables, type TableStyle } from '../print/comparison.ts';
import { writeReport } from '../report/write.ts';
import { withJournal } from '../trials/journal.ts';
import { trialsOn } from '../trials/local.ts';
import { ThreadPool } from '../trials/thread-pool.ts';

const STYLE_OF_EXTENSION: Record<string, TableStyle> = {
  '.csv': 'csv',
  '.md': 'markdown',
  '.tex': 'latex',
  '.json': 'json',
  '.txt': 'text',
};

export async function runCompare(files: string[], flags: CompareFlags): Promise<void> {
  const session = startSession(flags);
  const { out = [], journal, queue } = flags;
  const unknown = out.find((path) => !STYLE_OF_EXTENSION[extname(path)]);
  if (unknown)
    throw new TwinfoldError(
      'invalid-option',
      `${unknown} must end in one of ${Object.keys(STYLE_OF_EXTENSION).join(', ')}.`,
    );
  checkOutputs([...out, journal || undefined, flags.report], files);
  const clustering = flags.methods.map(describeMethod).every(({ task }) => task === 'clustering');

  const stems = files.map((file) => displayName(file).replace(/(\.\w+)?(\.gz)?$/, ''));
  const datasets: { name: string; dataset: Dataset }[] = [];
  for (const [k, file] of files.entries()) {
    const { dataset } = await readDataset(file, flags, session, {
      views: viewsOf(flags),
      task: clustering ? 'classification' : flags.task,
    });
    datasets.push({ name: stems.indexOf(stems[k]) === stems.lastIndexOf(stems[k]) ? stems[k] : file, dataset });
  }

  const pool = new ThreadPool();
  const execute: TrialExecutor = async (assignments, ...rest) => {
    const remote = queue === undefined ? undefined : await import('../queue/coordinator.ts');
    const executor = remote?.trialsThrough(queue as string, remote.runIdOf(assignments), session) ?? trialsOn(pool);
    return (journal ? withJournal(executor, journal, session.note) : executor)(assignments, ...rest);
  };
  const { signal, onProgress } = session;
  const comparison = await compare(datasets, {
    ...flags,
    options: flags.set,
    strategy: flags.search,
    execute,
    signal,
    onProgress,
  }).finally(() => pool.close());
  warnOfTrouble(comparison, session);

  for (const path of out)
    await writeOutput(
      path,
      comparisonStyles[STYLE_OF_EXTENSION[extname(path)]](comparison).map((line) => `${line}\n`),
    );
  await writeReport(flags, session, ({ comparisonFindings }) =>
    comparisonFindings(comparison, comparisonTables(comparison)),
  );
  await session.finish(comparison, () => comparisonStyles[flags.table ?? 'text'](comparison));
}

function warnOfTrouble({ table }: Comparison, { warn }: Session): void {
  for (const { dataset, method, trials } of table.flat()) {
    const failures = trials.flatMap((trial) => ('failure' in trial ? [trial.failure] : []));
    const unconverged = trials.filter((trial) => 'converged' in trial && !trial.converged).length;
    if (failures.length > 0)
      warn(`${method} failed in ${failures.length} of ${trials.length} trials on ${dataset}: ${failures[0]}`);
    if (unconverged > 0) warn(`${method} did not converge in ${unconverged} of ${trials.length} trials on ${dataset}.`);
  }
}
