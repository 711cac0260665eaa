import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { TwinfoldError } from '@twinfold/core';
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { type Assignment, datasetToJson, isTrialResult, type TrialExecutor } from 'twinfold/internal';
import type { Session } from '../io/session.ts';
import { datasetHash, hashOf, trialKey } from '../trials/keys.ts';
import { VERSION } from '../version.ts';
import { connect, dataKey, type Message, QUEUE, REFUSED } from './protocol.ts';

const POLL_MS = 100;
const RESUBMIT_MS = 5000;
/** The data of a run that is never resumed expires. */
const DATA_SECONDS = 7 * 24 * 3600;

/** Names a comparison by all its trials, so that a coordinator that is started again finds its own jobs. */
export const runIdOf = (assignments: readonly Assignment[]): string =>
  hashOf(VERSION + assignments.map(trialKey).join());

/**
 * Sends trials through Redis. It polls for results rather than listening for events, and submits what is open again
 * and again (a job id counts once), so that neither a missed message nor a lost key can leave it waiting.
 */
export function trialsThrough(url: string, run: string, session: Session): TrialExecutor {
  return async (assignments, deliver, signal) => {
    const { redis, address } = await connect(url, session.warn);
    const queue = new Queue<Message>(QUEUE.name, { connection: redis, prefix: QUEUE.prefix });
    queue.on('error', () => {});
    // The same table under two names is one job for two assignments.
    const open = new Map<string, Assignment[]>();
    for (const assignment of assignments) {
      const id = `${run}-${trialKey(assignment)}`;
      open.set(id, [...(open.get(id) ?? []), assignment]);
    }
    const finishedIds = async (): Promise<string[]> =>
      (await queue.getRanges(['completed', 'failed'])).filter((id) => id.startsWith(run));
    try {
      if (open.size > 0)
        session.note(`Sent ${open.size} trials to Redis at ${address}. They wait for \`twinfold worker\`.`);
      for (let submittedAt = -Infinity; open.size > 0; await sleep(POLL_MS, undefined, { signal })) {
        if (performance.now() - submittedAt > RESUBMIT_MS) {
          await submit(redis, queue, run, open);
          submittedAt = performance.now();
        }
        for (const id of await finishedIds()) {
          const job = await queue.getJob(id);
          if (job?.failedReason?.startsWith(REFUSED)) {
            await cleanUp(redis, queue, run);
            throw new TwinfoldError('unsupported', job.failedReason.slice(REFUSED.length));
          }
          const result = isTrialResult(job?.returnvalue)
            ? job.returnvalue
            : { failure: `The worker failed: ${job?.failedReason}` };
          if (job) for (const assignment of open.get(id) ?? []) deliver(assignment, result);
          if (job) open.delete(id);
          await queue.remove(id);
        }
      }
      await cleanUp(redis, queue, run);
    } finally {
      redis.disconnect();
      void queue.close().catch(() => {});
    }
  };
}

async function submit(
  redis: Redis,
  queue: Queue<Message>,
  run: string,
  open: Map<string, Assignment[]>,
): Promise<void> {
  const jobs = Array.from(open, ([jobId, [{ dataset, trial }]]) => ({
    name: 'trial',
    data: { version: VERSION, run, dataset: datasetHash(dataset), trial },
    opts: { jobId, attempts: 4, backoff: RESUBMIT_MS },
  }));
  for (const dataset of new Set([...open.values()].map(([assignment]) => assignment.dataset))) {
    const key = dataKey({ run, dataset: datasetHash(dataset) });
    if (!(await redis.expire(key, DATA_SECONDS)))
      await redis.set(key, gzipSync(datasetToJson(dataset), { level: 1 }), 'EX', DATA_SECONDS);
  }
  const present = (await redis.pipeline(jobs.map(({ opts }) => ['exists', queue.toKey(opts.jobId)])).exec()) ?? [];
  await queue.addBulk(jobs.filter((_, k) => present[k]?.[1] !== 1));
}

/** Removes the run's jobs and data and, if no other run is using it, the queue itself. */
async function cleanUp(redis: Redis, queue: Queue<Message>, run: string): Promise<void> {
  const allIds = (): Promise<string[]> => queue.getRanges(['waiting', 'delayed', 'active', 'completed', 'failed']);
  for (const id of await allIds()) if (id.startsWith(run)) await queue.remove(id);
  for await (const keys of redis.scanStream({ match: dataKey({ run, dataset: '*' }), count: 1000 }))
    if (keys.length > 0) await redis.del(keys);
  if ((await allIds()).every((id) => id.startsWith(run))) await queue.obliterate({ force: true });
}
