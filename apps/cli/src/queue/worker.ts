import { once } from 'node:events';
import { gunzipSync } from 'node:zlib';
import { UnrecoverableError, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Dataset, TrialResult } from 'twinfold';
import { type ComparisonTrial, datasetFromJson, readTrial } from 'twinfold/internal';
import * as v from 'valibot';
import type { Session } from '../io/session.ts';
import { hashOf } from '../trials/keys.ts';
import { ThreadPool } from '../trials/thread-pool.ts';
import { VERSION } from '../version.ts';
import { connect, dataKey, type Message, messageSchema, QUEUE, REFUSED } from './protocol.ts';

const KEPT_DATASETS = 8;
const LARGEST_DATASET = 2 ** 29 - 24;

function readMessage(data: unknown): Message & { trial: ComparisonTrial } {
  const { version } = (data ?? {}) as Partial<Message>;
  if (version !== VERSION)
    throw new UnrecoverableError(
      `${REFUSED}A worker runs Twinfold ${VERSION}, but the job comes from ${String(version).slice(0, 40)}. Run one version everywhere.`,
    );
  try {
    const message = v.parse(messageSchema, data);
    return { ...message, trial: readTrial(message.trial) };
  } catch (error) {
    throw new UnrecoverableError(`${REFUSED}The job is not a valid trial. ${(error as Error).message}`);
  }
}

async function fetchDataset(redis: Redis, message: Message): Promise<Dataset> {
  const packed = await redis.getBuffer(dataKey(message));
  // The coordinator puts it back within seconds, and the job is tried again.
  if (!packed) throw new Error('The data set is not in Redis.');
  const text = gunzipSync(packed, { maxOutputLength: LARGEST_DATASET }).toString();
  if (hashOf(text) !== message.dataset)
    throw new UnrecoverableError(`${REFUSED}The data set in Redis does not match its hash.`);
  return datasetFromJson(text);
}

/** Runs trials from the queue until it is interrupted. */
export async function serve(url: string, lockSeconds: number, session: Session): Promise<void> {
  const { redis, address } = await connect(url, session.warn);
  // BullMQ renews a job's lock from a timer on this thread, and takes a lapsed lock for a dead worker.
  // So trials run on other threads, where no solve can hold that timer up.
  const pool = new ThreadPool();
  const datasets = new Map<string, Promise<Dataset>>();
  const datasetOf = (message: Message): Promise<Dataset> => {
    const dataset = datasets.get(message.dataset) ?? fetchDataset(redis, message);
    datasets.set(message.dataset, dataset);
    dataset.catch(() => datasets.delete(message.dataset));
    if (datasets.size > KEPT_DATASETS) datasets.delete(datasets.keys().next().value as string);
    return dataset;
  };
  const runJob = async ({ data }: { data: unknown }): Promise<TrialResult> => {
    const message = readMessage(data);
    session.note(
      `Running ${message.trial.method} on split ${message.trial.split + 1} of data set ${message.dataset.slice(0, 8)}.`,
    );
    return pool.run('trial', await datasetOf(message), message.trial);
  };
  const lock = 1000 * lockSeconds;
  const worker = new Worker(QUEUE.name, runJob, {
    connection: redis,
    prefix: QUEUE.prefix,
    concurrency: pool.size,
    lockDuration: lock,
    stalledInterval: lock / 2,
    maxStalledCount: 4,
    runRetryDelay: 1000,
    drainDelay: 1,
  });
  worker.on('error', () => {});
  worker.on('failed', (_, error) => session.warn(error.message));
  session.note(`Working for Redis at ${address} on ${pool.size} ${pool.size === 1 ? 'thread' : 'threads'}.`);

  await once(session.signal, 'abort');
  // The trials in hand are given up; their locks lapse, and other workers take them.
  await worker.close(true);
  redis.disconnect();
  await pool.close();
}
