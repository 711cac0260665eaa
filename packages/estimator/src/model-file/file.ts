import { describeValue, TwinfoldError } from '@twinfold/core';
import * as v from 'valibot';
import type { AnyOptions } from '../options/resolve.ts';
import { checksum } from './checksum.ts';
import { decode, encode } from './codec.ts';

const VERSION = 1;

/** A saved model, as JSON. `docs/model-files.md` describes it. */
export interface ModelFile {
  readonly format: 'twinfold';
  readonly version: number;
  readonly method: string;
  readonly options: AnyOptions;
  readonly checksum: string;
  readonly [field: string]: unknown;
}

export function writeModelFile(method: string, options: AnyOptions, fields: object): ModelFile {
  const file = {
    format: 'twinfold' as const,
    version: VERSION,
    method,
    options: structuredClone(options),
    ...(encode(fields) as object),
  };
  return { ...file, checksum: checksum(file) };
}

/** Checks that this is a model file of a version that can be read, and no more. */
export function readHeader(json: unknown): ModelFile {
  const file = json as Partial<ModelFile> | null | undefined;
  if (file?.format !== 'twinfold') {
    const hint = typeof json === 'string' ? ' Pass the parsed JSON, not its text.' : '';
    throw new TwinfoldError(
      'invalid-model',
      `This is not a Twinfold model file: it lacks "format": "twinfold".${hint}`,
    );
  }
  if (typeof file.version === 'number' && file.version > VERSION) {
    throw new TwinfoldError(
      'invalid-model',
      `The model file has format version ${file.version}, which is newer than this Twinfold reads (${VERSION}). Upgrade Twinfold.`,
    );
  }
  if (file.version !== VERSION) throw damaged(`its version is ${describeValue(file.version)}`);
  if (typeof file.method !== 'string') throw damaged('it names no method');
  return file as ModelFile;
}

/** Verifies the checksum, decodes the file's fields and checks them against `schema`. */
export function readModelFile<Fields>(json: unknown, schema: v.GenericSchema<unknown, Fields>): Fields {
  const { checksum: expected, ...file } = readHeader(json);
  try {
    if (checksum(file) !== expected) throw new Error('its checksum does not match');
    return v.parse(schema, decode(file));
  } catch (error) {
    if (v.isValiError(error))
      throw damaged(`${v.getDotPath(error.issues[0]) ?? 'a field'} is not as its method stores it`);
    if (error instanceof TwinfoldError && error.code === 'invalid-model') throw error;
    throw damaged((error as Error).message.replace(/\.$/, ''));
  }
}

function damaged(reason: string): TwinfoldError {
  return new TwinfoldError(
    'invalid-model',
    `The model file is damaged or has been edited: ${reason}. Restore it, or train the model again.`,
  );
}
