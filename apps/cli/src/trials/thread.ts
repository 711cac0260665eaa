import { deserialize } from 'node:v8';
import { type Dataset, setThreads } from 'twinfold';
import { runJob, runTrial } from 'twinfold/internal';

const works = { job: runJob, trial: runTrial };

export type Works = typeof works;

export interface ThreadTask {
  /** The serialised data set, in memory that the threads share, and a number that stands for it. */
  bytes: SharedArrayBuffer;
  datasetId: number;
  work: keyof Works;
  argument: never;
}

// The pool has a thread for every core already.
setThreads(1);

let last: { id: number; dataset: Dataset } | undefined;

export default function runTask({ bytes, datasetId, work, argument }: ThreadTask): Promise<unknown> {
  if (last?.id !== datasetId) last = { id: datasetId, dataset: deserialize(new Uint8Array(bytes)) };
  return works[work](last.dataset, argument);
}
