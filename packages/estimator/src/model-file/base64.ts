// Little-endian float64 as base64. Every platform that runs WebAssembly SIMD is little-endian.

/** A multiple of three, so that the pieces join without padding. */
const PIECE = 3 * 2 ** 13;

interface NodeBuffer {
  from(
    buffer: ArrayBufferLike,
    offset: number,
    length: number,
  ): { toString(encoding: 'base64'): string; write(text: string, encoding: 'base64'): number };
}

/** Node's codec is some thirty times faster than `btoa` and `atob`. */
const nodeBuffer = (): NodeBuffer | undefined => (globalThis as { Buffer?: NodeBuffer }).Buffer;

export function toBase64(values: Float64Array): string {
  const { buffer, byteOffset, byteLength } = values;
  const native = nodeBuffer()?.from(buffer, byteOffset, byteLength).toString('base64');
  if (native !== undefined) return native;
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += PIECE)
    pieces.push(btoa(String.fromCharCode(...bytes.subarray(at, at + PIECE))));
  return pieces.join('');
}

/** Throws on text that is not a whole number of float64. */
export function fromBase64(text: string): Float64Array {
  const byteLength = (text.length * 3) / 4 - (text.endsWith('==') ? 2 : text.endsWith('=') ? 1 : 0);
  if (byteLength % 8 !== 0) throw new Error('an array is cut short');
  const bytes = new Uint8Array(byteLength);
  let written = nodeBuffer()?.from(bytes.buffer, 0, byteLength).write(text, 'base64');
  if (written === undefined) {
    const binary = atob(text);
    for (written = 0; written < binary.length; written++) bytes[written] = binary.charCodeAt(written);
  }
  if (written !== byteLength) throw new Error('an array is not base64');
  return new Float64Array(bytes.buffer);
}
