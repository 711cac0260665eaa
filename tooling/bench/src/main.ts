import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import type { Case, Contender, Outcome } from './case.ts';
import { allCases } from './catalog.ts';
import { gaussians, saveData } from './data.ts';
import { TABLE_HEAD, tableRows } from './page.ts';

const USAGE =
  'npm run bench -- [CASE…] [--ours] [--save]. --ours skips the peers; --save puts the figures in docs/performance.md.';
const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const resultsFile = (id: string): string => here(`../results/${id}.json`);

let python: string | null | undefined;

function commandOf(bench: Case, contender: Contender, position: number, folder: string): string[] | undefined {
  if ('prepare' in contender)
    return [process.execPath, '--expose-gc', here('measure.js'), bench.id, String(position), folder];
  if (python === undefined)
    python =
      ['/usr/bin/python3', 'python3'].find((path) => spawnSync(path, ['-c', 'import sklearn']).status === 0) ?? null;
  return python
    ? [
        python,
        here('../peers/measure.py'),
        contender.python,
        JSON.stringify(contender.settings ?? {}),
        String(contender.repeats ?? 0),
        folder,
      ]
    : undefined;
}

async function measure(bench: Case, contenders: Contender[]): Promise<Outcome[]> {
  const folder = mkdtempSync(join(tmpdir(), 'twinfold-bench-'));
  try {
    saveData(folder, await (bench.data?.() ?? gaussians(0, 1, { testRows: 0 })));
    return contenders.map((contender, position) => {
      const [command, ...args] = commandOf(bench, contender, position, folder) ?? [];
      if (!command) return { skipped: 'install python3-sklearn' };
      const { status, stdout } = spawnSync(command, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
      if (status !== 0) process.exitCode = 1;
      return status === 0 ? JSON.parse(stdout.trim().split('\n').pop() as string) : { skipped: 'it failed' };
    });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    return contenders.map(() => ({ skipped: 'no data; set TWINFOLD_DATA' }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { ours: { type: 'boolean' }, save: { type: 'boolean' } },
});
const cases = await allCases();
const chosen = cases.filter(
  ({ id }) => positionals.length === 0 || positionals.some((prefix) => id.startsWith(prefix)),
);
if (chosen.length === 0 || (flags.ours && flags.save)) {
  console.error(`${USAGE}\nThe cases are ${cases.map(({ id }) => id).join(', ')}.`);
  process.exit(2);
}

console.log(TABLE_HEAD.join('\n'));
for (const bench of chosen) {
  const outcomes = await measure(bench, flags.ours ? [bench.ours] : [bench.ours, ...bench.peers]);
  console.log(tableRows(bench, outcomes).join('\n'));
  if (flags.save) writeFileSync(resultsFile(bench.id), `${JSON.stringify(outcomes)}\n`);
}

if (flags.save) {
  const page = here('../../../docs/performance.md');
  const rows = cases.flatMap((bench) =>
    existsSync(resultsFile(bench.id)) ? tableRows(bench, JSON.parse(readFileSync(resultsFile(bench.id), 'utf8'))) : [],
  );
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(/^\| work \|.*\n(\|.*\n)*/m, () => `${[...TABLE_HEAD, ...rows].join('\n')}\n`),
  );
}
