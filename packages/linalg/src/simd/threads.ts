import { describeValue, TwinfoldError } from '@twinfold/core';
import type { Routines } from './binary.generated.ts';
import { runtime } from './runtime.ts';
import { coreCount, Slot, startWorker, type WorkerHandle, type WorkerSetup, workersAvailable } from './worker.ts';

const MOST_DEFAULT_THREADS = 8;
/** Flops below which waking a worker costs more than it saves. */
const WORTH_SHARING = 4e5;
/** Flops of shareable work after which starting the workers pays; small jobs never get there. */
const WORTH_STARTING = 2e8;

let threadCount: number | undefined;
let flopsAlone = 0;
let pool: { setup: WorkerSetup; workers: WorkerHandle[] } | undefined;

/** Sets how many threads the matrix routines use, this one included. Results do not depend on it. */
export function setThreads(count: number): void {
  if (!Number.isInteger(count) || count < 1 || count > 256) {
    throw new TwinfoldError(
      'invalid-option',
      `threads must be a whole number from 1 to 256, not ${describeValue(count)}.`,
    );
  }
  if (count === threadCount) return;
  threadCount = count;
  for (const worker of pool?.workers ?? []) worker.terminate();
  pool = undefined;
  flopsAlone = 0;
}

/** The threads in use: 1 on a page without cross-origin isolation. */
export function getThreads(): number {
  threadCount ??= Math.min(coreCount(), MOST_DEFAULT_THREADS);
  return workersAvailable() ? threadCount : 1;
}

function startPool(): void {
  const { module, memory, routines } = runtime();
  const shared = new SharedArrayBuffer(4 * Slot.count + 8 * 32);
  const control = new Int32Array(shared, 0, Slot.count);
  const setup = {
    module,
    memory,
    control,
    args: new Float64Array(shared, control.byteLength),
    names: Object.keys(routines),
  };
  pool = { setup, workers: [] };
  try {
    while (pool.workers.length < getThreads() - 1) pool.workers.push(startWorker(setup));
  } catch {
    // A content security policy or Node's permission model may forbid workers; this thread then takes every chunk.
  }
}

type ChunkArguments<Name extends keyof Routines> = Routines[Name] extends (
  chunk: number,
  ...rest: infer Rest
) => unknown
  ? Rest
  : never;

/**
 * Calls a routine as `routine(chunk, ...args)` for each chunk 0 … chunks − 1, on all threads, and returns when all
 * are done. Chunks must write to disjoint memory, and their split must not depend on the thread count: then neither
 * does the result. `flops` is a rough size of the whole job.
 */
export function parallel<Name extends keyof Routines>(
  name: Name,
  chunks: number,
  flops: number,
  ...args: ChunkArguments<Name>
): void {
  const routine = runtime().routines[name] as (...values: number[]) => unknown;
  const values = args as number[];
  const shareable = chunks > 1 && flops >= WORTH_SHARING;
  if (shareable && !pool) {
    flopsAlone += flops;
    if (flopsAlone >= WORTH_STARTING && getThreads() > 1) startPool();
  }
  if (!shareable || !pool) {
    for (let chunk = 0; chunk < chunks; chunk++) routine(chunk, ...values);
    return;
  }

  const { control, names } = pool.setup;
  pool.setup.args.set(values);
  control[Slot.routine] = names.indexOf(name);
  control[Slot.arity] = values.length;
  Atomics.store(control, Slot.unfinished, chunks);
  Atomics.store(control, Slot.unclaimed, chunks);
  Atomics.notify(control, Slot.unclaimed);
  for (let left = chunks; left > 0; left = Atomics.load(control, Slot.unclaimed)) {
    if (Atomics.compareExchange(control, Slot.unclaimed, left, left - 1) !== left) continue;
    try {
      routine(left - 1, ...values);
    } catch {
      Atomics.store(control, Slot.failed, 1);
    }
    Atomics.sub(control, Slot.unfinished, 1);
  }
  awaitWorkers(control);
  if (Atomics.exchange(control, Slot.failed, 0)) throw new Error(`The WebAssembly routine ${name} failed.`);
}

function awaitWorkers(control: Int32Array): void {
  const mayBlock = !('document' in globalThis);
  for (let spins = 0; ; spins++) {
    const unfinished = Atomics.load(control, Slot.unfinished);
    if (unfinished === 0) return;
    if (mayBlock && spins > 10000) Atomics.wait(control, Slot.unfinished, unfinished);
  }
}
