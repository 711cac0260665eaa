import { CommanderError } from 'commander';
import { clearProgress, printable } from '../print/terminal.ts';

const [DONE, FAILED, BAD_INPUT, INTERRUPTED] = [0, 1, 2, 130];
/** How long work may take to tidy up after Ctrl-C. */
const GRACE_MS = 1500;

const interruption = new AbortController();

/** Aborted by Ctrl-C or a request to terminate. */
export const interrupted: AbortSignal = interruption.signal;

const SYSTEM_FAULTS: Record<string, [string, number]> = {
  ENOENT: ['no such file or folder', BAD_INPUT],
  ENOTDIR: ['no such folder', BAD_INPUT],
  EISDIR: ['it is a folder, not a file', BAD_INPUT],
  EACCES: ['permission denied', BAD_INPUT],
  EROFS: ['the disk is read-only', FAILED],
  ENOSPC: ['the disk is full', FAILED],
  EDQUOT: ['the disk quota is used up', FAILED],
  EFBIG: ['the file would be larger than is allowed', FAILED],
};

function explain(error: unknown): [string, number] {
  const { name, code = '', path, message } = error as NodeJS.ErrnoException;
  if (interrupted.aborted) return ['Interrupted.', INTERRUPTED];
  if (name === 'TwinfoldError') return [message, code === 'numerical-failure' ? FAILED : BAD_INPUT];
  if (SYSTEM_FAULTS[code]) return [`${path ?? 'The output'}: ${SYSTEM_FAULTS[code][0]}.`, SYSTEM_FAULTS[code][1]];
  if (process.env.TWINFOLD_DEBUG) console.error(error);
  return [`${message ?? error} (Set TWINFOLD_DEBUG=1 to see where.)`, FAILED];
}

/** Ends the process with one line that says why. */
export function exitOn(error: unknown): never {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? DONE : BAD_INPUT);
  // The reader of a pipe, such as `head`, has all that it wants.
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'EPIPE') process.exit(DONE);
  const [message, status] = explain(error ?? {});
  clearProgress();
  process.stderr.write(`twinfold: ${printable(message)}\n`);
  process.exit(status);
}

export function watchProcess(): void {
  process.stdout.on('error', exitOn);
  process.stderr.on('error', () => {});
  process.on('uncaughtException', exitOn);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      if (interrupted.aborted) exitOn(undefined);
      interruption.abort();
      setTimeout(exitOn, GRACE_MS).unref();
    });
  }
}
