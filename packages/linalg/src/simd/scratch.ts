import { type Steps, TwinfoldError } from '@twinfold/core';
import { runtime } from './runtime.ts';

const PAGE = 65536;
const ALIGNMENT = 64;
const CAPACITY = 2 ** 32 - PAGE;

interface Span {
  start: number;
  end: number;
}

/** The unused spans of WebAssembly memory, ascending. The first page is reserved for the routines' constants. */
const free: Span[] = [{ start: PAGE, end: CAPACITY }];

function allocate(bytes: number): Span {
  const size = Math.max(1, Math.ceil(bytes / ALIGNMENT)) * ALIGNMENT;
  const hole = free.find(({ start, end }) => end - start > size);
  if (!hole || !growTo(hole.start + size)) {
    throw new TwinfoldError(
      'too-large',
      `No room for another ${Math.ceil(bytes / 2 ** 20)} MiB in the 4 GiB of WebAssembly memory. Use fewer rows, a smaller basis or fewer fits at once.`,
    );
  }
  hole.start += size;
  return { start: hole.start - size, end: hole.start };
}

let committed = PAGE;

function growTo(bytes: number): boolean {
  if (bytes <= committed) return true;
  // Growing interrupts every thread, while pages never touched cost nothing: so grow in large steps.
  const wanted = Math.min(CAPACITY, Math.ceil((bytes * 1.25) / 2 ** 22) * 2 ** 22);
  const { memory } = runtime();
  try {
    memory.grow((wanted - committed) / PAGE);
  } catch {
    return false;
  }
  committed = wanted;
  return true;
}

function deallocate({ start, end }: Span): void {
  const next = free.findIndex((hole) => hole.start >= end);
  if (free[next].start === end) free[next].start = start;
  else free.splice(next, 0, { start, end });
  if (next > 0 && free[next - 1].end === start) free[next - 1].end = free.splice(next, 1)[0].end;
}

/**
 * WebAssembly memory held by one operation or one solve. Work that runs at the same time has a `Scratch` each, and
 * so never overlaps. Its arrays must not outlive it: `slice()` what is to be kept.
 */
export class Scratch {
  readonly #held: Span[] = [];

  /** Room for `length` numbers, holding whatever was there before. */
  float64(length: number): Float64Array {
    const start = this.#take(8 * length);
    return new Float64Array(runtime().memory.buffer, start, length);
  }

  int32(length: number): Int32Array {
    const start = this.#take(4 * length);
    return new Int32Array(runtime().memory.buffer, start, length);
  }

  zeros(length: number): Float64Array {
    return this.float64(length).fill(0);
  }

  copy(values: ArrayLike<number>): Float64Array {
    const copy = this.float64(values.length);
    copy.set(values);
    return copy;
  }

  copyInt32(values: ArrayLike<number>): Int32Array {
    const copy = this.int32(values.length);
    copy.set(values);
    return copy;
  }

  release(): void {
    for (const span of this.#held.splice(0).reverse()) deallocate(span);
  }

  #take(bytes: number): number {
    const span = allocate(bytes);
    this.#held.push(span);
    return span.start;
  }
}

export function withScratch<Result>(work: (scratch: Scratch) => Result): Result {
  const scratch = new Scratch();
  try {
    return work(scratch);
  } finally {
    scratch.release();
  }
}

/** As `withScratch`, for work that pauses. On a hot path, call a top-level generator: V8 takes microseconds to make one. */
export function* stepsWithScratch<Result>(work: (scratch: Scratch) => Steps<Result>): Steps<Result> {
  const scratch = new Scratch();
  try {
    return yield* work(scratch);
  } finally {
    scratch.release();
  }
}

/** As `withScratch`, for work that awaits. */
export async function withScratchAsync<Result>(work: (scratch: Scratch) => Promise<Result>): Promise<Result> {
  const scratch = new Scratch();
  try {
    return await work(scratch);
  } finally {
    scratch.release();
  }
}
