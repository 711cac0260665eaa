import { TwinfoldError } from '@twinfold/core';
import { badFile, LIMITS, requireWithin } from '../limits.ts';

export type Source = string | Uint8Array | AsyncIterable<Uint8Array>;

const PIECE = 2 ** 16;

export async function* piecesOf(source: Source): AsyncGenerator<Uint8Array> {
  const whole = typeof source === 'string' ? new TextEncoder().encode(source) : source;
  for await (const chunk of whole instanceof Uint8Array ? [whole] : whole) {
    for (let at = 0; at < chunk.length; at += PIECE) yield chunk.subarray(at, at + PIECE);
  }
}

/** The first pieces, up to about `length` in all, and a stream that still starts at the beginning. */
export async function peek<Piece extends { length: number }>(
  stream: AsyncGenerator<Piece>,
  length: number,
): Promise<{ head: Piece[]; complete: boolean; stream: AsyncGenerator<Piece> }> {
  const head: Piece[] = [];
  let complete = false;
  for (let seen = 0; seen < length && !complete; ) {
    const next = await stream.next();
    if (next.done) complete = true;
    else seen += head[head.push(next.value) - 1].length;
  }
  async function* again(): AsyncGenerator<Piece> {
    yield* head;
    yield* stream;
  }
  return { head, complete, stream: again() };
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  pieces.reduce((at, piece) => {
    joined.set(piece, at);
    return at + piece.length;
  }, 0);
  return joined;
}

export async function* limited<Piece extends { length: number }>(
  stream: AsyncIterable<Piece>,
  limit: number,
): AsyncGenerator<Piece> {
  let total = 0;
  for await (const piece of stream) {
    total += piece.length;
    requireWithin(
      total,
      limit,
      'bytes',
      limit === LIMITS.wholeBytes ? 'Save it as CSV, which is read as a stream.' : undefined,
    );
    yield piece;
  }
}

export async function gather<Piece extends { length: number }>(stream: AsyncIterable<Piece>): Promise<Piece[]> {
  const pieces: Piece[] = [];
  for await (const piece of limited(stream, LIMITS.wholeBytes)) pieces.push(piece);
  return pieces;
}

export function requireHonestRatio(unpacked: number, packed: number): void {
  if (unpacked > LIMITS.unpackedFreely && unpacked > LIMITS.unpackRatio * packed) {
    throw new TwinfoldError(
      'too-large',
      `The file unpacks to over ${LIMITS.unpackRatio} times its size, which is the limit. If you trust it, unpack it first.`,
    );
  }
}

export async function* unpack(
  stream: AsyncIterable<Uint8Array>,
  format: 'gzip' | 'deflate',
): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream(format);
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  let [packed, unpacked] = [0, 0];
  let sourceError: unknown;
  // Small pieces, or one write could unpack to more than the ratio allows before it is looked at.
  const feed = async (): Promise<void> => {
    for await (const piece of stream) {
      for (let at = 0; at < piece.length; at += 2 ** 14) {
        const part = piece.slice(at, at + 2 ** 14);
        packed += part.length;
        if (
          await writer.write(part).then(
            () => false,
            () => true,
          )
        )
          return;
      }
    }
    await writer.close().catch(() => {});
  };
  feed().catch((error: unknown) => {
    sourceError = error;
    return writer.abort(error).catch(() => {});
  });
  try {
    for (;;) {
      const { done, value } = await reader.read().catch(() => {
        throw sourceError ?? badFile('The compressed data is damaged or cut short. Copy or download the file again.');
      });
      if (done) return;
      unpacked += value.length;
      requireHonestRatio(unpacked, packed);
      yield value;
    }
  } finally {
    await reader.cancel().catch(() => {});
  }
}
