import { readFileSync } from 'node:fs';
import { Random } from '@twinfold/core';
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
    ['Source,Target,Type,Id,Weight\n0,1,Undirected,7,2\n2,3,Undirected,8,1\n3,4,Undirected,9,1\n'],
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

test('of two graphs, the one of noise gets no weight', () => {
  const random = new Random(0);
  const edges = (name, near) =>
    write(name, iris.flatMap((_, i) => [1, 2, 3, 4].map(() => `${i},${near(i)}`)).join('\n'));
  const graphs = [
    edges('noise.csv', () => random.integer(150)),
    edges('kin.csv', (i) => i - (i % 50) + random.integer(50)),
  ];
  const { method, graphWeights, labels } = json(['label', table, ...graphs.flatMap((file) => ['--graph', file])]);
  expect([method, graphWeights]).toEqual(['smgi', [0, 1]]);
  expect(labels).toEqual(iris.map((line) => line.split(',')[4]));
});

test('views give a model for new rows, and a supervised model that does as well is owned up to', () => {
  const apart = write(
    'apart.csv',
    [
      'a,b,side',
      ...iris.map((_, i) => `${(i % 2) * 9 + Math.sin(i)},${(i % 2) * 9 + Math.cos(i)},${i < 20 ? 'lr'[i % 2] : ''}`),
    ].join('\n'),
  );
  const { stderr } = run(['label', apart, '--views', 'a;b', '--model', 'views.json']);
  expect(stderr).toMatch(/Weights of the graphs: view 1 .*Estimated error: 0.0%.*The unlabelled rows gave no gain/s);
  expect(json(['predict', 'views.json', write('new.csv', 'a,b\n9,9\n0,0\n')]).predictions).toEqual(['r', 'l']);
});

test('a column of free text serves label, train and cluster', () => {
  const random = new Random(0);
  const topics = { bill: ['invoice', 'refund', 'card', 'price'], bug: ['crash', 'error', 'freeze', 'slow'] };
  const truth = Array.from({ length: 60 }, (_, i) => Object.keys(topics)[i % 2]);
  const rows = truth.map(
    (topic, i) => `the ${[1, 2, 3, 4].map(() => topics[topic][random.integer(4)]).join(' ')},${i < 10 ? topic : ''}`,
  );
  const file = [write('notes.csv', ['note,topic', ...rows].join('\n')), '--text', 'note'];
  expect(json(['label', ...file]).labels).toEqual(truth);
  expect(json(['label', ...file, '--method', 'em-naive-bayes']).labels).toEqual(truth);
  expect(json(['train', ...file, '--method', 'svm', '--no-tune']).metrics.accuracy).toBeGreaterThan(0.8);
  expect(json(['cluster', ...file, '--truth', 'topic', '--method', 'kmeans', '--clusters', '2']).metrics.ari).toBe(1);
});

test.each([
  ['x,y\n1,a\n2,\n3,a\n', 2, /only one class, "a".*label a row of another/],
  ['x,y\n1,a\n2,b\n3,a\n', 0, /no blank cell to fill/],
  ['x,confidence,inferred,y\n1,1,false,a\n2,0.6,true,b\n3,1,false,\n', 0, /looks like a table that label wrote/],
])('the table %j gets a word of advice', (text, code, message) => {
  const { status, stderr } = run(['label', write('odd.csv', text)]);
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
