import { copyFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { example, sandbox } from './cli.ts';

const { folder, run, json, read, write } = sandbox();
const ARGS = [
  'compare',
  example('iris'),
  example('wine'),
  '--methods',
  'svm,lstsvm',
  '--folds',
  '3',
  '--grid',
  'gamma=0.05,0.5',
];
const scoresOf = ({ table }) => table.flat().map(({ trials }) => trials.map(({ score }) => score));
let first = null;

beforeAll(() => {
  first = json([...ARGS, '--out', 'table.md,table.tex,table.csv']);
});

test('every style shows the same table', () => {
  const cell = `${(100 * first.table[0][0].mean).toFixed(2)} `;
  expect(run(ARGS).stdout).toMatch(
    new RegExp(`iris +\\*?${cell}±[\\s\\S]*Mean rank[\\s\\S]*svm against lstsvm[\\s\\S]*Friedman[\\s\\S]*Nemenyi`),
  );
  expect(read('table.md')).toContain(`${cell}±`);
  expect(read('table.tex')).toContain(`${cell}$\\pm$`);
  expect(read('table.csv')).toContain(`iris,svm,accuracy,${first.table[0][0].mean},`);
});

test('a journal cut off anywhere resumes with nothing lost or counted twice', () => {
  const lines = read('twinfold.journal.jsonl').split('\n');
  for (const [kept, cut] of [
    [0, 9],
    [6, 50],
  ]) {
    write('cut.jsonl', [...lines.slice(0, kept), lines[kept].slice(0, cut)].join('\n'));
    expect(scoresOf(json([...ARGS, '--journal', 'cut.jsonl']))).toEqual(scoresOf(first));
    expect(read('cut.jsonl').match(/"result".*}$/gm)).toHaveLength(12);
  }
});

test('a journal of format version 1 still serves its trials', () => {
  copyFileSync(new URL('fixtures/version-1.journal.jsonl', import.meta.url), `${folder}/old.jsonl`);
  expect(json([...ARGS, '--journal', 'old.jsonl']).notes.at(-1)).toMatch(/^12 of 12 trials/);
});

test('a newer journal, or another file, is refused and left alone', () => {
  for (const [contents, cause] of [
    ['{"format":"twinfold-journal","version":2}\n', /Upgrade/],
    ['my notes', /not a Twinfold journal/],
  ]) {
    expect(run([...ARGS, '--journal', write('other', contents)])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(cause),
    });
    expect(read('other')).toBe(contents);
  }
});
