import { serialize } from 'node:v8';
import { getThreads } from '@twinfold/linalg';
import type { Piscina } from 'piscina';
import type { Dataset } from 'twinfold';
import type { ThreadTask, Works } from './thread.ts';

/** Runs trials on a thread each, as many at once as `setThreads` allows. The threads start at the first. */
export class ThreadPool {
  readonly size = getThreads();
  readonly #shared = new WeakMap<Dataset, Pick<ThreadTask, 'bytes' | 'datasetId'>>();
  #datasets = 0;
  #piscina: Promise<Piscina> | undefined;

  async run<Work extends keyof Works>(
    work: Work,
    dataset: Dataset,
    argument: Parameters<Works[Work]>[1],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Works[Work]>>> {
    const filename = new URL('./thread.js', import.meta.url).href;
    this.#piscina ??= import('piscina').then(
      ({ Piscina }) => new Piscina({ filename, minThreads: this.size, maxThreads: this.size }),
    );
    return (await this.#piscina).run({ ...this.#share(dataset), work, argument }, { signal });
  }

  async close(): Promise<void> {
    await (await this.#piscina)?.destroy();
  }

  #share(dataset: Dataset): Pick<ThreadTask, 'bytes' | 'datasetId'> {
    let entry = this.#shared.get(dataset);
    if (!entry) {
      const serialised = serialize(dataset);
      entry = { bytes: new SharedArrayBuffer(serialised.length), datasetId: this.#datasets++ };
      new Uint8Array(entry.bytes).set(serialised);
      this.#shared.set(dataset, entry);
    }
    return entry;
  }
}
