import { BINARY, type Routines } from './binary.generated.ts';

export interface Runtime {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly routines: Routines;
}

let started: Runtime | undefined;

/**
 * The compiled routines and their one memory, made at first use. The memory is always of the shared kind, which
 * every page may create (only handing it to a worker needs isolation) and whose views stay valid when it grows.
 */
export function runtime(): Runtime {
  if (!started) {
    const text = atob(BINARY);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    const module = new WebAssembly.Module(bytes);
    const memory = new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true });
    const routines = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Routines;
    routines.prepareExp();
    started = { module, memory, routines };
  }
  return started;
}

/** The routines of `assembly/`. Their pointers are the `byteOffset`s of arrays from a `Scratch`. */
export function simd(): Routines {
  return runtime().routines;
}
