import { readFileSync } from 'node:fs';
import { largestError, shareEqual } from '@twinfold/testing';
import { create, methods } from 'twinfold';
import { describe, expect, test } from 'vitest';

function distancesFromFirstTwo(matrix) {
  const rows = matrix.to2DArray();
  return rows.slice(0, 2).map((from) => rows.map((row) => Math.hypot(...row.map((entry, j) => entry - from[j]))));
}

function randIndex(got, want) {
  const together = (labels) => labels.flatMap((a, i) => labels.slice(0, i).map((b) => a === b));
  return shareEqual(together(got), together(want));
}

function output(model, key, { query, querySide }) {
  if (key.startsWith('details.')) return model.details[key.slice('details.'.length)];
  if (key === 'embeddingDistances') return distancesFromFirstTwo(model.embedding);
  if (key === 'transformDistances') return distancesFromFirstTwo(model.transform(query));
  return typeof model[key] === 'function' ? model[key](query, querySide) : model[key];
}

describe.each(methods)('$id', ({ id, task }) => {
  const { cases } = JSON.parse(readFileSync(new URL(`../reference/${id}.json`, import.meta.url), 'utf8'));

  test.each(cases)('matches the reference: $name', async (sample) => {
    const model = await create(id, sample.options).fit(sample.X, sample.y, sample.side);
    for (const [key, want] of Object.entries(sample.expect)) {
      if (key === 'minAgreement') {
        const agreement = task === 'clustering' ? randIndex : shareEqual;
        expect(agreement(output(model, want.of, sample), want.with)).toBeGreaterThanOrEqual(want.atLeast);
        continue;
      }
      const got = output(model, key, sample);
      const labelled = (key === 'predict' || key === 'labels') && model.scores !== undefined;
      if (labelled || [want].flat(3).some((entry) => typeof entry !== 'number')) expect(got, key).toEqual(want);
      else expect(largestError(got, want), key).toBeLessThanOrEqual(sample.within);
    }
  });
});
