import { once } from 'node:events';
import { accessSync, constants, existsSync, fstatSync, realpathSync, rmSync, type Stats, statSync } from 'node:fs';
import { open, rename } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { TwinfoldError } from '@twinfold/core';
import { type OutputColumn, type Table, writeTable } from '@twinfold/data';
import { interrupted } from './exit.ts';

type Pieces = Iterable<string | Uint8Array>;

const statOf = (path: string): Stats | undefined =>
  path === '-' ? fstatSync(0) : statSync(path, { throwIfNoEntry: false });

/** Refuses, before any work is done, an output that cannot be written or that would replace an input or another output. */
export function checkOutputs(outputs: readonly (string | undefined)[], inputs: readonly (string | undefined)[]): void {
  const paths = outputs.filter((path) => path !== undefined && path !== '-').map((path) => resolve(path as string));
  for (const [k, path] of paths.entries()) {
    const existing = statOf(path);
    const sameFile = (input?: string): boolean => {
      const other = input === undefined ? undefined : statOf(input);
      return other?.isFile() === true && other.ino === existing?.ino && other.dev === existing.dev;
    };
    const fault = inputs.some(sameFile)
      ? 'is an input, which is never overwritten'
      : existing?.isDirectory()
        ? 'is a folder'
        : paths.indexOf(path) < k && 'is named for two outputs';
    if (fault) throw new TwinfoldError('invalid-option', `${path} ${fault}. Name another file.`);
    accessSync(existing ? path : dirname(path), constants.W_OK);
  }
}

async function writeTo(path: string, pieces: Pieces, gzip: boolean, mode?: number): Promise<void> {
  const file = await open(path, 'w', mode);
  try {
    for await (const piece of gzip ? Readable.from(pieces).pipe(createGzip()) : pieces) {
      interrupted.throwIfAborted();
      await file.writeFile(piece);
    }
    if ((await file.stat()).isFile()) await file.sync();
  } finally {
    await file.close();
  }
}

/** Writes to standard output, or to a file that appears whole or not at all. A name that ends in .gz is gzipped. */
export async function writeOutput(path: string | undefined, pieces: Pieces): Promise<void> {
  if (path === undefined || path === '-') {
    for (const piece of pieces)
      if (!process.stdout.write(piece)) await once(process.stdout, 'drain', { signal: interrupted });
    return;
  }
  const existing = statOf(path);
  const gzip = path.endsWith('.gz');
  // A device or a pipe cannot be replaced, only written to.
  if (existing && !existing.isFile()) return writeTo(path, pieces, gzip);
  const final = existsSync(path) ? realpathSync(path) : path;
  const draft = join(dirname(final), `.${basename(final)}.${process.pid}.tmp`);
  const discard = (): void => rmSync(draft, { force: true });
  process.on('exit', discard);
  try {
    await writeTo(draft, pieces, gzip, existing?.mode);
    await rename(draft, final);
  } catch (error) {
    throw Object.assign(error as Error, { path });
  } finally {
    discard();
    process.off('exit', discard);
  }
}

/** The table with more columns. Only a file gets a byte-order mark: it is for a spreadsheet, and would trouble a pipe. */
export function writeTableTo(path: string | undefined, table: Table, columns: readonly OutputColumn[]): Promise<void> {
  function* pieces(): Generator<string> {
    if (table.dialect.marked && path !== undefined && path !== '-') yield '\uFEFF';
    yield* writeTable(table, columns);
  }
  return writeOutput(path, pieces());
}

export function requireTextName(path: string | undefined): void {
  if (path && /\.(xlsx?|mat|npy|arff)$/i.test(path))
    throw new TwinfoldError(
      'invalid-option',
      `Tables are written as CSV, which ${path} would not open as. Name it .csv.`,
    );
}

export function writeJson(path: string | undefined, value: object): Promise<void> {
  try {
    return writeOutput(path, [JSON.stringify(value), '\n']);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new TwinfoldError(
      'too-large',
      'The JSON would pass 512 MB, which is the limit. For a model, use a smaller basis or fewer rows.',
    );
  }
}
