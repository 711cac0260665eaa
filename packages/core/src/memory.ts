import { TwinfoldError } from './errors.ts';

/** The most that one fit may plan to hold. WebAssembly addresses 4 GiB, and browsers give a page little more. */
const MEMORY_LIMIT = 4 * 2 ** 30;

export function fitsInMemory(bytes: number): boolean {
  return bytes <= MEMORY_LIMIT;
}

/** Refuses work before it allocates. `subject` says what needs the memory, `remedy` which option would help. */
export function requireMemory(bytes: number, subject: string, remedy: string): void {
  if (fitsInMemory(bytes)) return;
  const gibibytes = (size: number): string => `${Number((size / 2 ** 30).toFixed(1))} GiB`;
  throw new TwinfoldError(
    'too-large',
    `${subject} needs about ${gibibytes(bytes)} of memory; the limit is ${gibibytes(MEMORY_LIMIT)}. ${remedy}`,
  );
}
