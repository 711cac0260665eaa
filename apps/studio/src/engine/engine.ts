import { type Remote, wrap } from 'comlink';
import type { Service } from '../worker/main.ts';

export class Cancelled extends Error {}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

interface Connection {
  worker: Worker;
  service: Remote<Service>;
  /** Each rejects a call that is under way. */
  pending: Set<(reason: Error) => void>;
}

/** The library in a Web Worker. The worker keeps nothing that cannot be made again, so cancelling simply ends it. */
export class Engine {
  #connection: Connection | undefined;

  run<Result>(call: (service: Remote<Service>) => Promise<Result>): Promise<Result> {
    this.#connection ??= this.#connect();
    const { service, pending } = this.#connection;
    return new Promise((resolve, reject) => {
      pending.add(reject);
      call(service)
        .then(resolve, reject)
        .finally(() => pending.delete(reject));
    });
  }

  cancel(reason: Error = new Cancelled()): void {
    this.#connection?.worker.terminate();
    for (const reject of this.#connection?.pending ?? []) reject(reason);
    this.#connection = undefined;
  }

  #connect(): Connection {
    const worker = new Worker(new URL('../worker/main.ts', import.meta.url), { type: 'module' });
    worker.onerror = ({ message }) =>
      this.cancel(new Error(message ?? 'The library could not be loaded. Is the studio’s server still running?'));
    return { worker, service: wrap<Service>(worker), pending: new Set() };
  }
}
