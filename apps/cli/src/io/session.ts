import type { Progress } from '@twinfold/core';
import { setThreads } from '@twinfold/linalg';
import type { CommonFlags } from '../commands/flags.ts';
import { clearProgress, printable, progressBar } from '../print/terminal.ts';
import { interrupted } from './exit.ts';
import { writeJson, writeOutput } from './output.ts';

/** What a running command tells the user. Results go to standard output, and all else to standard error. */
export interface Session {
  readonly signal: AbortSignal;
  note(message: string): void;
  warn(message: string): void;
  onProgress(progress: Progress): void;
  /** The notes and warnings so far. */
  told(): { notes: readonly string[]; warnings: readonly string[] };
  /** Prints the result: as one JSON object, with the notes and warnings, under --json; else as these lines. */
  finish(result: object, lines: () => string[]): Promise<void>;
}

export function startSession({ quiet, json, threads }: CommonFlags): Session {
  if (threads !== undefined) setThreads(threads);
  const notes: string[] = [];
  const warnings = new Set<string>();
  const tell = (message: string): void => {
    clearProgress();
    process.stderr.write(`${printable(message)}\n`);
  };
  return {
    signal: interrupted,
    note(message) {
      notes.push(message);
      if (!quiet) tell(message);
    },
    warn(message) {
      if (!warnings.has(message)) tell(`Warning: ${message}`);
      warnings.add(message);
    },
    onProgress: quiet ? () => {} : progressBar(),
    told: () => ({ notes, warnings: [...warnings] }),
    finish(result, lines) {
      clearProgress();
      return json
        ? writeJson(undefined, { ...result, notes, warnings: [...warnings] })
        : writeOutput(
            undefined,
            lines().map((line) => `${printable(line)}\n`),
          );
    },
  };
}
