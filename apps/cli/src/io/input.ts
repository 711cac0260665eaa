import { createReadStream, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { addAbortSignal } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import { TwinfoldError } from '@twinfold/core';
import { type ReadOptions, readTable, type Table } from '@twinfold/data';
import { type Dataset, type DatasetOptions, datasetOf, loadPipeline, type PipelineModel } from 'twinfold';
import type { ColumnFlags, ReadingFlags } from '../commands/flags.ts';
import type { Session } from './session.ts';

/** The longest string that Node can hold. */
const LARGEST_MODEL = 2 ** 29 - 24;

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

const count = (number: number, noun: string): string =>
  `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;

function describeTable(path: string, table: Table): string {
  const sparse = table.sparse ? ` and ${count(table.sparse.columns, 'sparse feature')}` : '';
  return `Read ${displayName(path)}: ${count(table.rowCount, 'row')}, ${count(table.columns.length, 'column')}${sparse} (${table.notes.join('; ')}).`;
}

function describeDataset({ target, features, notes }: Dataset): string {
  const nouns = { number: 'number column', date: 'date column', category: 'category column', text: 'text column' };
  const kinds = Object.entries(nouns).flatMap(([kind, noun]) => {
    const found = features.filter((feature) => feature.kind === kind).length;
    return found > 0 ? [count(found, noun)] : [];
  });
  if (features.some(({ kind }) => kind === 'sparse')) kinds.push('the sparse ones, unscaled');
  const gaps = features.reduce(
    (total, feature) => total + ('numbers' in feature ? feature.numbers.filter(Number.isNaN).length : 0),
    0,
  );
  const classes = new Set(target?.y.filter((label) => label !== null)).size;
  const aim = target
    ? `Target "${target.name}": ${target.task === 'regression' ? 'a number to predict' : `${classes} classes`}. `
    : '';
  return `${aim}Features: ${[kinds.join(', ') || 'none', ...(gaps > 0 ? [`${count(gaps, 'gap')} filled with the mean`] : []), ...notes].join('; ')}.`;
}

/** Reads a table, gives its columns their roles, and says how. */
export async function readDataset(
  path: string,
  flags: ReadingFlags & ColumnFlags,
  session: Session,
  more: DatasetOptions & ReadOptions = {},
): Promise<{ table: Table; dataset: Dataset }> {
  const table = await readTableFile(path, flags, session, more);
  session.note(describeTable(path, table));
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

export function readModel(path: string): Promise<PipelineModel> {
  return naming(path, () => {
    if (path !== '-' && statSync(path).size > LARGEST_MODEL)
      throw new TwinfoldError('too-large', 'A model file may be at most 512 MB.');
    const bytes = readFileSync(path === '-' ? 0 : path);
    let json: unknown;
    try {
      json = JSON.parse(
        new TextDecoder().decode(bytes[0] === 0x1f ? gunzipSync(bytes, { maxOutputLength: LARGEST_MODEL }) : bytes),
      );
    } catch {
      throw new TwinfoldError(
        'invalid-model',
        'This is not a whole model file: it is cut short, damaged or not JSON. The model comes before the table in the arguments.',
      );
    }
    return loadPipeline(json);
  });
}

/** Reads a table that a model is to be asked about, in the light of what the model expects. */
export async function readQueryTable(
  path: string,
  { preprocessing }: PipelineModel,
  flags: ReadingFlags,
  session: Session,
  keepCells = false,
): Promise<Table> {
  const { source, encodings } = preprocessing;
  const table = await readTableFile(path, flags, session, {
    keepCells,
    expectedNames: source.named ? encodings.map(({ name }) => name) : [],
    sparse: encodings.some(({ kind }) => kind === 'sparse'),
  });
  session.note(describeTable(path, table));
  return table;
}
