/** The slots of the control block that the threads share; the job's arguments follow it as float64. */
export const Slot = { unclaimed: 0, unfinished: 16, routine: 32, arity: 33, failed: 34, count: 36 } as const;

export interface WorkerSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  control: Int32Array;
  args: Float64Array;
  names: string[];
}

export interface WorkerHandle {
  terminate(): unknown;
}

// Source text rather than a file, so that no bundler has to find it. A worker reads the job only once it has claimed
// a chunk, and the job cannot end, and so cannot be replaced, until that chunk is finished.
const SERVE = `function serve({ module, memory, control, args, names }) {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  for (let idle = 0; ; ) {
    const left = Atomics.load(control, ${Slot.unclaimed});
    if (left === 0) {
      if (++idle > 10000) Atomics.wait(control, ${Slot.unclaimed}, 0);
    } else if (Atomics.compareExchange(control, ${Slot.unclaimed}, left, left - 1) === left) {
      const call = [left - 1];
      for (let i = 0; i < control[${Slot.arity}]; i++) call.push(args[i]);
      try {
        exports[names[control[${Slot.routine}]]](...call);
      } catch {
        Atomics.store(control, ${Slot.failed}, 1);
      }
      if (Atomics.sub(control, ${Slot.unfinished}, 1) === 1) Atomics.notify(control, ${Slot.unfinished});
      idle = 0;
    }
  }
}`;

interface NodeModules {
  'node:os': { availableParallelism(): number };
  'node:worker_threads': {
    Worker: new (
      source: string,
      options: object,
    ) => WorkerHandle & { unref(): void; on(event: string, listener: () => void): void };
  };
}

/** A module of Node's, without an import that a browser bundler would trip over. Needs Node 20.16. */
function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return process?.getBuiltinModule?.(name) as NodeModules[Name] | undefined;
}

export function workersAvailable(): boolean {
  return nodeModule('node:worker_threads') !== undefined || (globalThis.crossOriginIsolated && 'Worker' in globalThis);
}

export function coreCount(): number {
  return nodeModule('node:os')?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}

/** A worker that fails to start claims no chunk, so its failure costs only speed. */
export function startWorker(setup: WorkerSetup): WorkerHandle {
  const threads = nodeModule('node:worker_threads');
  if (threads) {
    const source = `(${SERVE})(process.getBuiltinModule('node:worker_threads').workerData)`;
    const worker = new threads.Worker(source, { eval: true, workerData: setup, execArgv: [], env: {} });
    worker.on('error', () => {});
    worker.unref();
    return worker;
  }
  const source = new Blob([`onmessage = ({ data }) => (${SERVE})(data)`], { type: 'text/javascript' });
  const worker = new Worker(URL.createObjectURL(source));
  worker.postMessage(setup);
  return worker;
}
