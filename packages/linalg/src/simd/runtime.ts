import { TwinfoldError } from '@twinfold/core';
import { BINARY, type Routines } from './binary.generated.ts';

export interface Runtime {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly routines: Routines;
}

let started: Runtime | undefined;
/** Kept, because the engine collects garbage again and again before each refusal. */
let refusal: TwinfoldError | undefined;

function reserveMemory(): WebAssembly.Memory {
  if (refusal) throw refusal;
  try {
    return new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true });
  } catch (cause) {
    refusal = new TwinfoldError(
      'too-large',
      'WebAssembly could not reserve its address space. If ulimit -v caps that, cap memory with ulimit -d instead.',
      { cause },
    );
    throw refusal;
  }
}

/**
 * The compiled routines and their one memory, made at first use. The memory is always of the shared kind, which
 * every page may create (only handing it to a worker needs isolation) and whose views stay valid when it grows.
 */
export function runtime(): Runtime {
  if (!started) {
    const memory = reserveMemory();
    const text = atob(BINARY);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    const module = new WebAssembly.Module(bytes);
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
