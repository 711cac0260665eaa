import { TwinfoldError } from '@twinfold/core';
import { stored } from '@twinfold/estimator';
import { fromJson, toJson } from '@twinfold/estimator/internal';
import * as v from 'valibot';
import type { Dataset } from './dataset.ts';

const name = v.string();
const names = v.array(v.string());
const label = v.union([v.string(), v.number()]);
const lists = v.array(v.array(v.number()));

const schema = v.object({
  rowCount: stored.count,
  features: v.array(
    v.variant('kind', [
      v.object({ name, kind: v.picklist(['number', 'date']), numbers: stored.float64 }),
      v.object({ name, kind: v.literal('category'), names, codes: stored.int32 }),
      v.object({ name, kind: v.literal('text'), texts: names }),
      v.object({ name, kind: v.literal('sparse'), matrix: stored.sparse }),
    ]),
  ),
  target: v.object({
    name,
    task: v.picklist(['classification', 'regression']),
    y: v.array(v.nullable(label)),
    spellings: v.array(v.tuple([v.number(), v.string()])),
  }),
  side: v.object({ tasks: v.optional(v.array(label)), views: v.optional(lists), graphs: v.optional(v.array(lists)) }),
  groups: v.optional(names),
});

/** What a comparison needs of a data set, as JSON text. Equal data gives equal text, so its hash can stand for it. */
export function datasetToJson({ rowCount, features, target, side, groups }: Dataset): string {
  return JSON.stringify(toJson({ rowCount, features, target, side, groups }));
}

export function datasetFromJson(text: string): Dataset {
  try {
    const fields = v.parse(schema, fromJson(JSON.parse(text)));
    if (fields.target.y.length === fields.rowCount && fields.features.length > 0)
      return { ...fields, source: { columns: [], named: true }, notes: [] };
  } catch {
    // Every fault gets the one refusal below.
  }
  throw new TwinfoldError('invalid-input', 'This is not a data set that Twinfold wrote.');
}
