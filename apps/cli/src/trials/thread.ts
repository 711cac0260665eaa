import { deserialize } from 'node:v8';
import type { FoldOutcome } from '@twinfold/selection';
import { type Dataset, runJob, setThreads } from 'twinfold';
import type { ThreadTask } from './thread-pool.ts';

// The pool has a thread for every core already.
setThreads(1);

let last: { id: number; dataset: Dataset } | undefined;

export default function runTask({ bytes, datasetId, job }: ThreadTask): Promise<FoldOutcome[]> {
  if (last?.id !== datasetId) last = { id: datasetId, dataset: deserialize(new Uint8Array(bytes)) };
  return runJob(last.dataset, job);
}
