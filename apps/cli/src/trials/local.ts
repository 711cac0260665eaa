import { DenseMatrix } from '@twinfold/linalg';
import type { FoldOutcome } from '@twinfold/selection/internal';
import { type JobRunner, runJob, type TrialExecutor } from 'twinfold/internal';
import type { ThreadPool } from './thread-pool.ts';

/** Starting the threads takes about this long, so work that is over sooner never starts them. */
const SOLO_MS = 400;
/** Trials this small are likely to be over that soon. */
const SMALL_ROWS = 1000;

/** The jobs of a search, on the pool's threads. */
export function jobsOn(pool: ThreadPool): JobRunner {
  let firstJobAt: number | undefined;
  return {
    concurrency: pool.size,
    async run(dataset, job, signal) {
      firstJobAt ??= performance.now();
      const brief = job.split.train.length < SMALL_ROWS && performance.now() - firstJobAt < SOLO_MS;
      return pool.size === 1 || brief
        ? runJob(dataset, job, signal)
        : (await pool.run('job', dataset, job, signal)).map(withMatrices);
    },
  };
}

/** A matrix crosses threads as its fields alone. */
function withMatrices(outcome: FoldOutcome): FoldOutcome {
  if (!('predictions' in outcome) || !outcome.predictions.scores) return outcome;
  const { rows, columns, data } = outcome.predictions.scores;
  return { ...outcome, predictions: { ...outcome.predictions, scores: new DenseMatrix(rows, columns, data) } };
}

/** The trials of a comparison, on the pool's threads. */
export function trialsOn(pool: ThreadPool): TrialExecutor {
  return async (assignments, deliver, signal) => {
    const waiting = assignments.values();
    const work = async (): Promise<void> => {
      for (const assignment of waiting)
        deliver(assignment, await pool.run('trial', assignment.dataset, assignment.trial, signal));
    };
    await Promise.all(Array.from({ length: pool.size }, work));
  };
}
