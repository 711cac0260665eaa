// Times every method at its defaults on n and 10n rows, each in a process of its own: growth.js [ID…]
import { fileURLToPath } from 'node:url';
import { create, describeMethod, methods, setThreads, type TwinfoldError } from 'twinfold';
import { runNode } from './command.ts';
import { labelsOf } from './contenders.ts';
import { fewLabels, gaussians } from './data.ts';

const ROWS = 200;
const PATIENCE_MS = 30_000;

/** CPU seconds of one fit, or why there is none. */
async function timeFit(id: string, rows: number): Promise<number | string> {
  const { task, side, input } = describeMethod(id);
  const whole = gaussians(rows, 8, { gap: 3, testRows: 0 });
  const data = task === 'semi-supervised' ? fewLabels(whole, rows / 10) : whole;
  if (input === 'counts') data.X.data.set(data.X.data.map(Math.abs));
  const y = task === 'regression' ? data.X.column(0).map((value) => Math.sin(2 * value)) : labelsOf(data);
  const views =
    side?.views === 'required'
      ? [
          [0, 1, 2, 3],
          [4, 5, 6, 7],
        ]
      : undefined;
  const before = process.cpuUsage();
  try {
    await create(id).fit(data.X, y, { views, signal: AbortSignal.timeout(PATIENCE_MS) });
  } catch (error) {
    return (error as TwinfoldError).code === 'cancelled'
      ? `over ${PATIENCE_MS / 1000}`
      : `refused (${(error as TwinfoldError).code})`;
  }
  const { user, system } = process.cpuUsage(before);
  return Number(((user + system) / 1e6).toPrecision(2));
}

const [first, ...rest] = process.argv.slice(2);
if (first === '--one') {
  setThreads(1);
  await timeFit(rest[0], ROWS);
  console.log(JSON.stringify([await timeFit(rest[0], ROWS), await timeFit(rest[0], 10 * ROWS)]));
} else {
  console.log(
    `| method | CPU s, ${ROWS} rows | CPU s, ${10 * ROWS} rows | time grows as | peak MB |\n| --- | --: | --: | --: | --: |`,
  );
  for (const id of first ? [first, ...rest] : methods.map((method) => method.id)) {
    const { stdout, megabytes } = await runNode([fileURLToPath(import.meta.url), '--one', id]);
    const [small, large] = JSON.parse(stdout);
    console.log(
      `| \`${id}\` | ${small} | ${large} | ${large / small ? `n^${Math.log10(large / small).toFixed(1)}` : ''} | ${Math.round(megabytes)} |`,
    );
  }
}
