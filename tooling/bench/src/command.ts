import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const COMMAND = fileURLToPath(new URL('../../../apps/cli/dist/main.js', import.meta.url));

const REPORT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** A path in the folder of the case being measured, which is removed afterwards. */
export const scratchFile = (name: string): string => join(process.argv[4], name);

/** Runs Node to its end. */
export async function runNode(args: string[]): Promise<{ stdout: string; megabytes: number }> {
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ['--import', REPORT_MEMORY, ...args], {
    cwd,
    maxBuffer: 2 ** 28,
  });
  return { stdout, megabytes: Number(stderr.trim().split('\n').pop()) / 1024 };
}
