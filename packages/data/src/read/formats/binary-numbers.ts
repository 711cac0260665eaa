/** Reads the number at a position of an array of this type: `f4`, `f8`, or `i` or `u` and 1, 2, 4 or 8 bytes. */
export function numberReader(
  bytes: Uint8Array,
  type: string,
  little: boolean,
): ((index: number) => number) | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return new Map<string, (index: number) => number>([
    ['f4', (i) => view.getFloat32(4 * i, little)],
    ['f8', (i) => view.getFloat64(8 * i, little)],
    ['i1', (i) => view.getInt8(i)],
    ['u1', (i) => view.getUint8(i)],
    ['i2', (i) => view.getInt16(2 * i, little)],
    ['u2', (i) => view.getUint16(2 * i, little)],
    ['i4', (i) => view.getInt32(4 * i, little)],
    ['u4', (i) => view.getUint32(4 * i, little)],
    ['i8', (i) => Number(view.getBigInt64(8 * i, little))],
    ['u8', (i) => Number(view.getBigUint64(8 * i, little))],
  ]).get(type);
}
