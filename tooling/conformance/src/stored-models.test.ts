// Model files of every release must open in every later one. So the fixture only ever grows:
// `STORE_MODELS=1 npm test -- stored-models` appends the specimens that it lacks.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { largestError } from '@twinfold/testing';
import { CsrMatrix, DenseMatrix, loadModel } from 'twinfold';
import { expect, test } from 'vitest';
import { specimens } from './specimens.ts';

const FIXTURE = new URL('../fixtures/stored-models.jsonl.gz', import.meta.url);

const stored = existsSync(FIXTURE)
  ? String(gunzipSync(readFileSync(FIXTURE)))
      .trim()
      .split('\n')
      .map(JSON.parse)
  : [];
const isStored = (specimen) => stored.some(({ name }) => name === specimen.name);

function answersOf(model, { name, query, side }) {
  const rows = name.endsWith('sparse rows') ? CsrMatrix.from(DenseMatrix.fromRows(query)) : query;
  const outputs = [
    'classes',
    'labels',
    ...(query ? ['predict', 'scores', 'probabilities', 'bounds', 'transform'] : []),
  ];
  return Object.fromEntries(
    outputs
      .filter((output) => model[output] && (output !== 'predict' || (model.model ?? model).predict))
      .map((output) => [output, typeof model[output] === 'function' ? model[output](rows, side) : model[output]])
      .map(([output, answer]) => [output, answer.to1DArray?.() ?? answer]),
  );
}

/** A file's fields and the words in them, without its numbers. */
const outlineOf = ({ method, state }) =>
  JSON.stringify([method, state], (key, value) => (key === 'data' || typeof value === 'number' ? 0 : value));

if (process.env.STORE_MODELS) {
  const known = stored.length;
  const outlines = new Set(stored.map(({ file }) => outlineOf(file)));
  for (const { fit, optional, ...specimen } of specimens.filter((specimen) => !isStored(specimen))) {
    const model = await fit();
    const file = model.toJSON();
    if (optional && outlines.has(outlineOf(file))) continue;
    outlines.add(outlineOf(file));
    stored.push({ ...specimen, file, answers: answersOf(model, specimen) });
  }
  const lines = stored.slice(known).map((entry) => `${JSON.stringify(entry)}\n`);
  if (lines.length > 0) appendFileSync(FIXTURE, gzipSync(lines.join(''), { level: 9 }));
}

test('every method of the catalog, and every model that wraps one, has a stored file', () => {
  const lacking = specimens.filter((specimen) => !specimen.optional && !isStored(specimen)).map(({ name }) => name);
  expect(lacking, 'Run STORE_MODELS=1 npm test -- stored-models').toEqual([]);
});

test.each(stored)('the stored $name loads, and answers as it did', (entry) => {
  const answers = answersOf(loadModel(entry.file), entry);
  for (const [output, want] of Object.entries(entry.answers)) {
    if (want.some((value) => typeof value === 'string')) expect(answers[output], output).toEqual(want);
    else expect(largestError(answers[output], want), output).toBeLessThan(1e-8);
  }
});
