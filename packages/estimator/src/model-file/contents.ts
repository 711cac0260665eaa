import * as v from 'valibot';
import type { Contents } from '../model/shape.ts';
import type { AnyOptions } from '../options/resolve.ts';
import { stored } from './codec.ts';
import { type ModelFile, readModelFile, writeModelFile } from './file.ts';

export function writeContents(id: string, { options, ...fields }: Contents): ModelFile {
  return writeModelFile(id, options, fields);
}

export function readContents<State>(
  json: unknown,
  state: v.GenericSchema<unknown, State>,
  resolve: (options: unknown) => AnyOptions,
): Contents<State> {
  return readModelFile(
    json,
    v.object({
      options: v.pipe(v.unknown(), v.transform(resolve)),
      columns: stored.count,
      classes: v.optional(v.union([v.array(v.string()), v.array(v.number())])),
      report: v.object({
        converged: v.boolean(),
        iterations: v.number(),
        warnings: v.array(v.string()),
        kktViolation: v.optional(v.number()),
      }),
      state,
      details: v.optional(v.record(v.string(), v.unknown())),
      labels: v.optional(stored.int32),
      trainingScores: v.optional(stored.dense),
      trainingValues: v.optional(stored.float64),
      embedding: v.optional(stored.dense),
    }),
  );
}
