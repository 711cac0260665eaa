import type { Case, Contender } from '../case.ts';
import { COMMAND, runNode } from '../command.ts';

const SMALL_FIT = `process.on('worker', () => process.exit(1));
  const { TwinSvm } = await import('@twinfold/classification');
  const X = Array.from({ length: 150 }, (_, i) => [Math.sin(i), Math.cos(i), i % 3, i / 150]);
  await new TwinSvm().fit(X, X.map((row) => row[2]));`;

const wholeProcess = (name: string, args: string[]): Contender => ({
  name,
  repeats: 9,
  prepare: () => async () => {
    const { megabytes } = await runNode(args);
    return () => ({ megabytes });
  },
});

const bareNode = wholeProcess('Node doing nothing', ['--input-type=module', '-e', '']);

export default [
  {
    id: 'small-fit',
    work: 'start Node, import `@twinfold/classification`, fit 150 rows with no thread',
    ours: wholeProcess('Twinfold', ['--input-type=module', '-e', SMALL_FIT]),
    peers: [bareNode],
    seconds: 0.15,
  },
  {
    id: 'small-help',
    work: '`twinfold --help`',
    ours: wholeProcess('Twinfold', [COMMAND, '--help']),
    peers: [],
    seconds: 0.2,
  },
] satisfies Case[];
