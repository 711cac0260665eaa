import { serialize } from 'node:v8';
import { DenseMatrix, getThreads } from '@twinfold/linalg';
import type { FoldOutcome } from '@twinfold/selection';
import type { Piscina } from 'piscina';
import { type Dataset, type Job, type JobRunner, runJob } from 'twinfold';

export interface ThreadTask {
  /** The serialised data set, in memory that the threads share, and a number that stands for it. */
  bytes: SharedArrayBuffer;
  datasetId: number;
  job: Job;
}

/** Starting the threads takes about this long, so work that is over sooner never starts them. */
const SOLO_MS = 400;
/** Trials this small are likely to be over that soon. */
const SMALL_ROWS = 1000;

/** Runs jobs on a thread each, as many at once as `setThreads` allows. */
export function threadPool(): JobRunner & { close(): Promise<void> } {
  const concurrency = getThreads();
  const shared = new WeakMap<Dataset, Omit<ThreadTask, 'job'>>();
  let datasets = 0;
  let pool: Promise<Piscina<ThreadTask, FoldOutcome[]>> | undefined;
  let firstJobAt: number | undefined;
  const share = (dataset: Dataset): Omit<ThreadTask, 'job'> => {
    const serialised = serialize(dataset);
    const entry = { bytes: new SharedArrayBuffer(serialised.length), datasetId: datasets++ };
    new Uint8Array(entry.bytes).set(serialised);
    shared.set(dataset, entry);
    return entry;
  };
  return {
    concurrency,
    async run(dataset, job, signal) {
      firstJobAt ??= performance.now();
      const brief = job.split.train.length < SMALL_ROWS && performance.now() - firstJobAt < SOLO_MS;
      if (concurrency === 1 || brief) return runJob(dataset, job, signal);
      const filename = new URL('./thread.js', import.meta.url).href;
      pool ??= import('piscina').then(
        ({ Piscina }) => new Piscina({ filename, minThreads: concurrency, maxThreads: concurrency }),
      );
      const outcomes = await (await pool).run({ ...(shared.get(dataset) ?? share(dataset)), job }, { signal });
      return outcomes.map(withMatrices);
    },
    close: async () => (await pool)?.destroy(),
  };
}

/** A matrix crosses threads as its fields alone. */
function withMatrices(outcome: FoldOutcome): FoldOutcome {
  if (!('predictions' in outcome) || !outcome.predictions.scores) return outcome;
  const { rows, columns, data } = outcome.predictions.scores;
  return { ...outcome, predictions: { ...outcome.predictions, scores: new DenseMatrix(rows, columns, data) } };
}
