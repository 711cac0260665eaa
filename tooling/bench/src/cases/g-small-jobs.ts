import type { Case, Contender } from '../case.ts';
import { COMMAND, runNode } from '../command.ts';

const SMALL_FIT = `process.on('worker', () => process.exit(1));
  const start = performance.now();
  const { TwinSvm } = await import('@twinfold/classification');
  const X = Array.from({ length: 150 }, (_, i) => [Math.sin(i), Math.cos(i), i % 3, i / 150]);
  await new TwinSvm().fit(X, X.map((row) => row[2]));
  console.log((performance.now() - start) / 1000);`;

/** A program that prints a number has timed itself. */
const freshProcess = (name: string, args: string[]): Contender => ({
  name,
  repeats: 9,
  prepare: () => async () => {
    const { stdout, megabytes } = await runNode(args);
    return Object.assign(() => ({ megabytes }), { seconds: Number(stdout) || undefined });
  },
});

export default [
  {
    id: 'small-fit',
    work: 'in a fresh process, import `@twinfold/classification` and fit 150 rows, with no thread',
    ours: freshProcess('Twinfold', ['--input-type=module', '-e', SMALL_FIT]),
    peers: [],
    seconds: 0.15,
  },
  {
    id: 'small-help',
    work: '`twinfold --help`, the whole process',
    ours: freshProcess('Twinfold', [COMMAND, '--help']),
    peers: [freshProcess('Node doing nothing', ['--input-type=module', '-e', ''])],
    seconds: 0.2,
  },
] satisfies Case[];
