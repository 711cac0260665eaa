import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { TwinfoldError } from '@twinfold/core';
import type { TrialResult } from 'twinfold';
import { isTrialResult, type TrialExecutor } from 'twinfold/internal';
import { trialKey } from './keys.ts';

const VERSION = 1;
const HEADER = JSON.stringify({ format: 'twinfold-journal', version: VERSION });

function parseLine(line: string): Record<string, unknown> {
  try {
    return JSON.parse(line) ?? {};
  } catch {
    return {};
  }
}

/** The finished trials by key, with the file made ready for more. A line that a kill cut short is passed over. */
function openJournal(path: string): Map<unknown, TrialResult> {
  const text = existsSync(path) ? readFileSync(path, 'utf8') : '';
  if (HEADER.startsWith(text)) {
    appendFileSync(path, `${HEADER.slice(text.length)}\n`);
    return new Map();
  }
  const [header, ...entries] = text.split('\n').map(parseLine);
  if (header.format !== 'twinfold-journal')
    throw new TwinfoldError(
      'invalid-file',
      `${path} is not a Twinfold journal, and is left as it is. Name another with --journal.`,
    );
  if (header.version !== VERSION)
    throw new TwinfoldError(
      'invalid-file',
      `${path} has journal version ${header.version}, which this Twinfold cannot read. Upgrade Twinfold.`,
    );
  if (!text.endsWith('\n')) appendFileSync(path, '\n');
  return new Map(entries.flatMap(({ key, result }) => (isTrialResult(result) ? [[key, result]] : [])));
}

/** Serves from the journal what it holds, and adds each new result to it before that is counted. */
export function withJournal(execute: TrialExecutor, path: string, note: (message: string) => void): TrialExecutor {
  return async (assignments, deliver, signal) => {
    const finished = openJournal(path);
    const open = assignments.filter((assignment) => !finished.has(trialKey(assignment)));
    if (open.length < assignments.length)
      note(`${assignments.length - open.length} of ${assignments.length} trials are taken from ${path}.`);
    for (const assignment of assignments) {
      const result = finished.get(trialKey(assignment));
      if (result) deliver(assignment, result);
    }
    await execute(
      open,
      (assignment, result) => {
        appendFileSync(
          path,
          `${JSON.stringify({ key: trialKey(assignment), dataset: assignment.name, trial: assignment.trial, result })}\n`,
          { flush: true },
        );
        deliver(assignment, result);
      },
      signal,
    );
  };
}
