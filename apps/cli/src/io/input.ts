import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { addAbortSignal } from 'node:stream';
import { TwinfoldError } from '@twinfold/core';
import { type ReadOptions, readTable, type Table } from '@twinfold/data';
import { type Dataset, type DatasetOptions, datasetOf } from 'twinfold';
import type { ColumnFlags, ReadingFlags } from '../commands/flags.ts';
import { describeDataset, describeTable } from '../print/reading.ts';
import type { Session } from './session.ts';

export const displayName = (path: string): string => (path === '-' ? 'standard input' : basename(path));

/** Puts the file's name before a refusal. */
export async function naming<Result>(path: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof TwinfoldError) throw new TwinfoldError(error.code, `${displayName(path)}: ${error.message}`);
    throw Object.assign(error as Error, { path });
  }
}

/** Reads a table from a path, or from standard input if that is `-`. */
export function readTableFile(
  path: string,
  flags: ReadingFlags,
  { signal }: Session,
  more: ReadOptions = {},
): Promise<Table> {
  const { format, encoding, separator, decimal, header, skip, missing, sheet, variables } = flags;
  const stream = addAbortSignal(
    signal,
    path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 18 }),
  );
  return naming(path, () =>
    readTable(stream, { format, encoding, separator, decimal, header, skip, missing, sheet, variables, ...more }),
  ).finally(() => stream.destroy());
}

/** Reads a table, gives its columns their roles, and says how. */
export async function readDataset(
  path: string,
  flags: ReadingFlags & ColumnFlags,
  session: Session,
  more: DatasetOptions & ReadOptions = {},
): Promise<{ table: Table; dataset: Dataset }> {
  const table = await readTableFile(path, flags, session, more);
  session.note(describeTable(displayName(path), table));
  const dataset = await naming(path, () => datasetOf(table, { ...flags, warn: session.warn, ...more }));
  session.note(describeDataset(dataset));
  return { table, dataset };
}

/** Clusters that were given the classes as a feature would only find them again. */
export function warnOfLabelColumn({ target, features }: Dataset, { warn }: Session): void {
  const label = features.find(({ name }) => /^(class|label|target|species|y)$/i.test(name));
  if (!target && label && features.length > 2)
    warn(`Column "${label.name}" is used as a feature. If it holds known classes, add --truth ${label.name}.`);
}
