import { TwinfoldError } from './errors.ts';
import type { Interruptible, Steps } from './steps.ts';

export interface Progress {
  /** The share done, from 0 to 1. It never falls. */
  fraction: number;
  stage?: string;
}

export interface Controls {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

const PAUSE_EVERY_MS = 50;

// One clock for all monitors: many short fits in a row must let the event loop turn too.
let lastPause = 0;

/** Carries progress and cancellation through long work, and keeps the event loop turning. */
export class Monitor {
  readonly signal: AbortSignal | undefined;
  readonly #onProgress: Controls['onProgress'];
  #fraction = 0;

  constructor({ signal, onProgress }: Controls = {}) {
    this.signal = signal;
    this.#onProgress = onProgress;
  }

  progress(fraction: number, stage?: string): void {
    this.#fraction = Math.min(1, Math.max(this.#fraction, fraction || 0));
    this.#onProgress?.({ fraction: this.#fraction, stage });
  }

  /** The monitor of a part of the work, whose progress fills the span `from` … `to` of this one's. */
  part(from: number, to: number, stage?: string): Monitor {
    return new Monitor({
      signal: this.signal,
      onProgress: (inner) => this.progress(from + (to - from) * inner.fraction, stage ?? inner.stage),
    });
  }

  /** Await this in every long loop. It throws if the work is cancelled. */
  async checkpoint(fraction?: number): Promise<void> {
    if (fraction !== undefined) this.progress(fraction);
    if (performance.now() - lastPause > PAUSE_EVERY_MS) {
      await nextTurn();
      lastPause = performance.now();
    }
    if (this.signal?.aborted)
      throw new TwinfoldError('cancelled', 'The work was cancelled.', { cause: this.signal.reason });
  }

  run<Args extends unknown[], Result>(work: Interruptible<Args, Result>, ...args: NoInfer<Args>): Promise<Result> {
    return this.finish(work.steps(...args));
  }

  async finish<Result>(steps: Steps<Result>): Promise<Result> {
    try {
      for (let step = steps.next(); ; step = steps.next()) {
        if (step.done) return step.value;
        if (step.value !== undefined) this.progress(step.value);
        if (this.signal?.aborted || performance.now() - lastPause > PAUSE_EVERY_MS) await this.checkpoint();
      }
    } finally {
      // After a cancellation this runs the steps' own `finally` blocks, which release their scratch memory.
      steps.return(undefined as Result);
    }
  }
}

function nextTurn(): Promise<void> {
  const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => unknown };
  return new Promise((resolve) => {
    if (setImmediate) return void setImmediate(resolve);
    // Browsers throttle timers, to one a second in a hidden tab; messages they do not.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}
