import type { Remote } from 'comlink';
import { useEffect, useState } from 'preact/hooks';
import type { Service } from '../worker/main.ts';
import { Cancelled, Engine, messageOf } from './engine.ts';

/** An outdated call that ends within this time is still shown, which keeps a picture moving with its slider. */
const PATIENCE_MS = 1000;

type Call<Result> = (service: Remote<Service>) => Promise<Result>;

export interface Latest<Result> {
  result?: Result;
  error?: string;
  busy: boolean;
}

/** Runs one call at a time, and of those that came meanwhile only the last. */
class Coalescer<Result> {
  readonly #engine = new Engine();
  #next: Call<Result> | undefined;
  #running = false;
  #warm = false;
  #impatience: ReturnType<typeof setTimeout> | undefined;

  submit(call: Call<Result>, deliver: (latest: Latest<Result>) => void): void {
    this.#next = call;
    if (!this.#running) void this.#drain(deliver);
    else if (this.#warm) this.#impatience ??= setTimeout(() => this.#engine.cancel(), PATIENCE_MS);
  }

  close(): void {
    this.#next = undefined;
    this.#engine.cancel();
  }

  async #drain(deliver: (latest: Latest<Result>) => void): Promise<void> {
    this.#running = true;
    while (this.#next) {
      try {
        // A worker that is still loading is never worth cancelling.
        if (!this.#warm) await this.#engine.run((service) => service.ready());
        this.#warm = true;
        const call = this.#next;
        this.#next = undefined;
        deliver({ result: await this.#engine.run(call), busy: this.#next !== undefined });
      } catch (error) {
        if (error instanceof Cancelled) this.#warm = false;
        else {
          if (!this.#warm) this.#next = undefined;
          deliver({ error: messageOf(error), busy: this.#next !== undefined });
        }
      }
      clearTimeout(this.#impatience);
      this.#impatience = undefined;
    }
    this.#running = false;
  }
}

/** The answer to the newest `call`, from a worker of this component's own. `call` must be memoised. */
export function useLatest<Result>(call: Call<Result>): Latest<Result> {
  const [coalescer] = useState(() => new Coalescer<Result>());
  const [latest, setLatest] = useState<Latest<Result>>({ busy: true });
  useEffect(() => {
    setLatest((earlier) => ({ ...earlier, busy: true }));
    coalescer.submit(call, setLatest);
  }, [call, coalescer]);
  useEffect(() => () => coalescer.close(), [coalescer]);
  return latest;
}
