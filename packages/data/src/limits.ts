import { TwinfoldError } from '@twinfold/core';

/** What a file may hold. `docs/files.md` lists these for users. */
export const LIMITS = {
  /** Of a format that is read as a stream, after unpacking. */
  streamBytes: 8 * 2 ** 30,
  /** Of a format that is read whole (JSON, xlsx, npy, mat), after unpacking. */
  wholeBytes: 500 * 2 ** 20,
  /** Real tables unpack to 3–100 times their size. The ratio is checked once past `unpackedFreely` bytes. */
  unpackRatio: 400,
  unpackedFreely: 2 ** 25,
  lineLength: 2 ** 24,
  rows: 20_000_000,
  columns: 100_000,
  sparseColumns: 20_000_000,
  cells: 250_000_000,
  distinctWords: 10_000_000,
  categories: 2000,
  nesting: 16,
} as const;

export function requireWithin(
  count: number,
  limit: number,
  what: string,
  remedy = 'Split the file, or take a sample of it.',
): void {
  if (count > limit)
    throw new TwinfoldError(
      'too-large',
      `The file has more than ${limit.toLocaleString('en')} ${what}, which is the limit. ${remedy}`,
    );
}

export function badFile(message: string): TwinfoldError {
  return new TwinfoldError('invalid-file', message);
}
