import { TwinfoldError } from '@twinfold/core';
import { Redis } from 'ioredis';
import * as v from 'valibot';

/** BullMQ's keys are then `twinfold:trials:…`. */
export const QUEUE = { name: 'trials', prefix: 'twinfold' };

const hash = v.pipe(v.string(), v.regex(/^[0-9a-f]{32}$/));

/** What a job carries. The trial within is checked by `readTrial`. */
export const messageSchema = v.strictObject({ version: v.string(), run: hash, dataset: hash, trial: v.unknown() });

export type Message = v.InferOutput<typeof messageSchema>;

/** Per run, so that one run's clean-up cannot take the data from under another. */
export const dataKey = ({ run, dataset }: Pick<Message, 'run' | 'dataset'>): string =>
  `${QUEUE.prefix}:data:${run}:${dataset}`;

/** Starts the reason of a job that no retry will mend, and that ends its run. */
export const REFUSED = 'Refused: ';

/** Fails at once if Redis cannot be reached; after that, it reconnects for as long as it takes. Messages show no password. */
export async function connect(
  url: string,
  warn: (message: string) => void,
): Promise<{ redis: Redis; address: string }> {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed?.hostname || !/^rediss?:$/.test(parsed.protocol)) {
    throw new TwinfoldError(
      'invalid-option',
      '--queue must be a URL such as redis://localhost:6379, with any special characters of a password percent-encoded.',
    );
  }
  const address = parsed.host;
  let connected = false;
  let fault: Error | undefined;
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => (connected ? 500 : null),
  });
  redis.on('error', (error) => {
    fault ??= error;
    if (connected) warn(`Lost Redis at ${address}; waiting for it to return.`);
  });
  await redis.connect().catch((error: Error) => {
    redis.disconnect();
    throw new TwinfoldError(
      'invalid-option',
      `Cannot use Redis at ${address}: ${(fault ?? error).message}. Check --queue, and that the server runs.`,
    );
  });
  connected = true;
  return { redis, address };
}
