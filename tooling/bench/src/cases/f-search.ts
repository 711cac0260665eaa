import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import type { Readable } from 'node:stream';
import { indicesWhere, mean, pick } from '@twinfold/core';
import { accuracy, type Split, search, TwinBoundedSvm } from 'twinfold';
import type { Case, Contender, Data } from '../case.ts';
import { COMMAND, runNode, scratchFile } from '../command.ts';
import { realTable } from '../data.ts';

const powersOfTwo = (from: number, step: number): number[] =>
  Array.from({ length: 8 }, (_, k) => 2 ** (from + step * k));
const GRID = { c: powersOfTwo(-2, 1), gamma: powersOfTwo(-10, 1) };
const TWIN = { options: { basis: 300 }, grid: { c1: powersOfTwo(-5, 1), gamma: GRID.gamma } };

const foldsOf = ({ y }: Data): Split[] =>
  [0, 1, 2, 3, 4].map((fold) => ({
    train: indicesWhere(y, (_, row) => row % 5 !== fold),
    test: indicesWhere(y, (_, row) => row % 5 === fold),
  }));
const wholeSpambase = (): Promise<Data> => realTable('spambase', 1e-4);

/** With a column of fold numbers, so that the command's folds are the peer's. */
function writeCsv({ X, y }: Data): string {
  const rows = Array.from(y, (label, row) => `${X.row(row)},${row % 5},${label}`);
  writeFileSync(
    scratchFile('table.csv'),
    [`${Array.from(X.row(0), (_, j) => `x${j}`)},fold,class`, ...rows].join('\n'),
  );
  return scratchFile('table.csv');
}

const trainCommand: Contender = {
  name: 'Twinfold',
  prepare(data) {
    const flags = `--method svm --grid c=${GRID.c} --grid gamma=${GRID.gamma} --groups fold --scale none --json --quiet`;
    const args = [COMMAND, 'train', writeCsv(data), '--out', scratchFile('model.json'), ...flags.split(' ')];
    return async () => {
      const { stdout, megabytes } = await runNode(args);
      return () => ({ megabytes, quality: 100 * JSON.parse(stdout).trials[0].mean });
    };
  },
};

const sharedTwinGrid: Contender = {
  name: 'Twinfold',
  prepare: (data) => async () => {
    const { trials } = await search(TwinBoundedSvm, data.X, data.y, { ...TWIN, folds: foldsOf(data) });
    return () => ({ quality: 100 * trials[0].mean });
  },
};

const coldTwinGrid: Contender = {
  name: 'its own cold fits',
  reach: 4,
  repeats: 1,
  prepare: (data) => async () => {
    const { X, y } = data;
    let best = { point: {}, score: 0 };
    for (const point of TWIN.grid.gamma.flatMap((gamma) => TWIN.grid.c1.map((c1) => ({ c1, gamma })))) {
      const scores: number[] = [];
      for (const { train, test } of foldsOf(data)) {
        const model = await new TwinBoundedSvm({ ...TWIN.options, ...point }).fit(X.selectRows(train), pick(y, train));
        scores.push(accuracy(pick(y, test), model.predict(X.selectRows(test))));
      }
      if (mean(scores) > best.score) best = { point, score: mean(scores) };
    }
    await new TwinBoundedSvm({ ...TWIN.options, ...best.point }).fit(X, y);
    return () => ({ quality: 100 * best.score });
  },
};

/** Starts a helper process that ends with this one, and waits until it says that it is ready. */
async function started(child: ChildProcess, output: Readable, ready: string): Promise<void> {
  process.on('exit', () => child.kill());
  for (let said = ''; !said.includes(ready); ) said += await once(output, 'data');
  output.resume();
}

function throughRedis(workers: number, reach?: number): Contender {
  return {
    name: `${workers} worker`,
    reach,
    async prepare(data) {
      const probe = createServer().listen(0, '127.0.0.1');
      await once(probe, 'listening');
      const { port } = probe.address() as AddressInfo;
      await once(probe.close(), 'close');
      const redis = spawn('redis-server', ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '']);
      await started(redis, redis.stdout, 'Ready to accept');
      const queue = ['--queue', `redis://127.0.0.1:${port}`];
      for (let count = 0; count < workers; count++) {
        const worker = spawn(process.execPath, [COMMAND, 'worker', '--threads', '1', ...queue]);
        await started(worker, worker.stderr, 'Working for');
      }
      const args = [
        COMMAND,
        'compare',
        writeCsv(data),
        ...'--ignore fold --methods svm --grid c=1,10 --grid gamma=0.005,0.02 --folds 10 --repeats 3 --no-journal --json'.split(
          ' ',
        ),
        ...queue,
      ];
      return async () => {
        const { stdout, megabytes } = await runNode(args);
        return () => ({ megabytes, quality: 100 * JSON.parse(stdout).table[0][0].mean });
      };
    },
  };
}

export default [
  {
    id: 'grid-svm',
    work: '`twinfold train`: a 5-fold, 8 × 8 grid of RBF `svm`, spambase',
    data: wholeSpambase,
    ours: trainCommand,
    peers: [
      { name: 'scikit-learn GridSearchCV, two jobs', python: 'grid_search', settings: GRID, reach: 5, repeats: 1 },
    ],
  },
  {
    id: 'grid-tbsvm',
    work: '`search`: a 5-fold, 8 × 8 grid of RBF `tbsvm`, basis of 300, spambase',
    data: wholeSpambase,
    ours: sharedTwinGrid,
    peers: [coldTwinGrid],
  },
  {
    id: 'workers',
    work: '`twinfold compare`, 30 trials through Redis, two one-thread workers',
    data: wholeSpambase,
    ours: throughRedis(2),
    peers: [throughRedis(1, 1.7)],
  },
] satisfies Case[];
