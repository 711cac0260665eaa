/** 0 … count − 1. */
export function range(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return numbers;
}

/** The ascending positions whose entries pass `test`. */
export function indicesWhere<Value>(
  list: ArrayLike<Value>,
  test: (value: Value, index: number) => boolean,
): Int32Array {
  const found = new Int32Array(list.length);
  let count = 0;
  for (let i = 0; i < list.length; i++) if (test(list[i], i)) found[count++] = i;
  return found.slice(0, count);
}

/** The entries at `indices`, in a list of the same kind. */
export function pick(list: Float64Array, indices: ArrayLike<number>): Float64Array;
export function pick(list: Int32Array, indices: ArrayLike<number>): Int32Array;
export function pick<Value>(list: readonly Value[], indices: ArrayLike<number>): Value[];
export function pick(list: ArrayLike<unknown>, indices: ArrayLike<number>): ArrayLike<unknown> {
  const List = list.constructor as new (length: number) => { length: number; [index: number]: unknown };
  const picked = new List(indices.length);
  for (let i = 0; i < indices.length; i++) picked[i] = list[indices[i]];
  return picked;
}

/** For each code 0 … count − 1, the ascending positions that hold it. Negative codes belong to no group. */
export function groupIndices(codes: ArrayLike<number>, count: number): Int32Array[] {
  const sizes = new Int32Array(count);
  for (let i = 0; i < codes.length; i++) if (codes[i] >= 0) sizes[codes[i]]++;
  const groups = Array.from(sizes, (size) => new Int32Array(size));
  for (let i = codes.length - 1; i >= 0; i--) if (codes[i] >= 0) groups[codes[i]][--sizes[codes[i]]] = i;
  return groups;
}

/** The position of the largest entry; ties go to the first. */
export function argMax(list: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < list.length; i++) if (list[i] > list[best]) best = i;
  return best;
}

export function sum(list: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < list.length; i++) total += list[i];
  return total;
}

export function mean(list: ArrayLike<number>): number {
  return sum(list) / list.length;
}
