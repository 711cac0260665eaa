import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { example, sandbox } from './cli.ts';

const { run, json, read, write } = sandbox();
const [header, ...iris] = readFileSync(example('iris'), 'utf8').trim().split('\n');
const partly = iris.map((line, i) => (i % 10 === 0 ? line : line.replace(/[^,]*$/, '')));
const table = write('iris.csv', [header, ...partly].join('\n'));
const people = write('people.csv', 'name,team\nann,red\nbob,\ncy,\ndee,blue\neve,blue\nflo,\n');

test('label fills the blanks, touches nothing else, and saves a model', () => {
  const result = json(['label', table, '--out', 'out.csv', '--model', 'model.json', '--suggest', '4']);
  const [top, ...lines] = read('out.csv').trim().split('\n');
  expect(top).toBe(`${header},confidence,inferred,suggested`);
  for (const [i, line] of lines.entries())
    expect(line.startsWith(i % 10 === 0 ? `${partly[i]},1,false` : partly[i])).toBe(true);
  expect(lines.filter((line, i) => line.startsWith(`${iris[i]},`)).length).toBeGreaterThan(125);
  expect([result.filled, result.suggestions.length, result.testedRows]).toEqual([135, 4, 15]);
  expect(json(['evaluate', 'model.json', example('iris')]).metrics.accuracy).toBeGreaterThan(0.83);
});

test('a graph alone will do, however it names the rows, and unreached rows are reported', () => {
  for (const [edges, ...flags] of [
    ['0,1\n2,3\n3,4\n'],
    ['weight,from,to\n2,1,2\n1,3,4\n1,4,5\n', '--first-row', '1'],
    ['ann,bob\ncy,dee\ndee,eve\n', '--row-ids', 'name'],
  ]) {
    const result = json(['label', people, '--ignore', 'name', '--graph', write('edges.csv', edges), ...flags]);
    expect(result.labels).toEqual(['red', 'red', 'blue', 'blue', 'blue', 'blue']);
    expect(result.unreached).toMatchObject([{ row: 6, confidence: 0 }]);
  }
});

test.each([
  ['0,1\n2,6\n', 2, /Line 2 has "6", which is not a row number from 0 to 5/],
  ['a,b,distance\n0,1,3\n', 2, /weight must grow as they are alike/],
  ['1,2\n3,4\n', 0, /Warning: The links do not show whether rows count from 0/],
])('the edges %j are not misread in silence', (edges, code, message) => {
  const { status, stderr } = run(['label', people, '--ignore', 'name', '--graph', write('bad.csv', edges), '--quiet']);
  expect([status, stderr]).toEqual([code, expect.stringMatching(message)]);
});

test('cluster keeps pairs together and apart', () => {
  const pairs = write('pairs.csv', 'i,j,kind\n0,1,must\n52,60,Must-Link\n77,149,cannot\n52,149,cannot\n');
  const { method, labels } = json([
    'cluster',
    example('iris'),
    '--truth',
    '5',
    '--clusters',
    '3',
    '--constraints',
    pairs,
  ]);
  expect([method, labels[52] === labels[60], labels[52] === labels[149]]).toEqual(['hmrf-kmeans', true, false]);
});
