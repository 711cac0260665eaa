import { readFileSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { TwinfoldError } from '@twinfold/core';
import type { Table } from '@twinfold/data';
import { loadPipeline, type PipelineModel } from 'twinfold';
import type { ReadingFlags } from '../commands/flags.ts';
import { describeTable } from '../print/reading.ts';
import { displayName, naming, readTableFile } from './input.ts';
import type { Session } from './session.ts';

/** The longest string that Node can hold. */
const LARGEST_MODEL = 2 ** 29 - 24;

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
  session.note(describeTable(displayName(path), table));
  return table;
}
