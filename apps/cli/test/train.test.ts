import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { example, sandbox } from './cli.ts';

const { run, json, read, write } = sandbox();
const iris = readFileSync(example('iris'), 'utf8');
let training = null;

beforeAll(() => {
  training = run(['train', example('iris')]);
});

test('train says what it read and chose, and saves a model', () => {
  expect(training.stderr).toMatch(/150 rows, 5 columns.*\n.*3 classes/);
  expect(training.stdout).toMatch(
    /Chose \w+ with[\s\S]*Accuracy +9\d\.\d% +33\.3%[\s\S]*Confusion matrix[\s\S]*iris\.model\.json/,
  );
  expect(json(['evaluate', 'iris.model.json', example('iris')]).metrics.accuracy).toBeGreaterThan(0.95);
});

test('the thread count changes nothing', () => {
  const fit = (threads) => json(['train', example('wine'), '--threads', threads, '--out', `${threads}.json`]).metrics;
  expect(fit('1')).toEqual(fit('2'));
  expect(read('1.json') === read('2.json')).toBe(true);
});

test('predict repeats the input, from a gzipped pipe too, and adds probabilities', () => {
  const { stdout } = run(['predict', 'iris.model.json', '-', '--probabilities'], {
    input: gzipSync(iris.replaceAll(',', ';')),
  });
  const rows = stdout
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(';'));
  expect(rows.map((cells) => cells.slice(0, 5).join(','))).toEqual(iris.trim().split(/\r?\n/));
  expect(rows[0].slice(5, 7)).toEqual(['prediction', `probability_${rows[1][4]}`]);
  expect(Number(rows[1][6])).toBeGreaterThan(0.9);
});

test('a grid, a metric and fixed options are obeyed', () => {
  const { trials, metric } = json([
    'train',
    example('iris'),
    ...'--method svm --grid c=1,5 --grid kernel=linear,rbf --set gamma=0.5 --metric g-mean --folds 3 --out grid.json'.split(
      ' ',
    ),
  ]);
  expect([metric, trials.length, trials[0].scores.length, trials[0].options.gamma]).toEqual(['gMean', 4, 3, 0.5]);
});

test('a LIBSVM model predicts a file with no labels and fewer features', () => {
  write('train.svm', '+1 1:1 3:1\n+1 1:2\n+1 1:1.5 2:0.1\n-1 2:1\n-1 2:2 3:1\n-1 2:1.5\n');
  json(['train', 'train.svm', '--method', 'svm', '--no-tune']);
  expect(run(['predict', 'train.model.json', write('new.svm', '1:2\n2:2\n')]).stdout).toBe(
    'x1,x2,label,prediction\n2,0,,+1\n0,2,,-1\n',
  );
});

test.each([
  [['train', 'absent.csv'], /absent.csv: no such file/],
  [['train', example('iris'), '--target', 'clas'], /Did you mean "class"/],
  [['train', example('iris'), '--method', 'svm', '--set', 'c=-1'], /c of svm must be a number above 0/],
  [['train', example('iris'), '--folds', 'many'], /whole number/],
  [['train', example('iris'), '--out', 'nowhere/model.json'], /nowhere: no such/],
  [['predict', 'iris.model.json', example('wine')], /lacks the columns/],
  [['predict', example('iris'), example('iris')], /not a whole model file/],
  [['frobnicate'], /unknown command/],
])('refusal %# exits with 2 and names its cause', (args, cause) => {
  expect(run(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(cause) });
});
