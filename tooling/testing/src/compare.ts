/** A number, a list of them at any depth, or a matrix of either library. */
export type Numbers = number | ArrayLike<Numbers> | { to2DArray(): number[][] };

/** The largest |got − want| / max(1, |want|). Infinite where the shapes differ or an entry is NaN. */
export function largestError(got: Numbers, want: Numbers): number {
  if (typeof got === 'number' && typeof want === 'number') {
    const error = got === want ? 0 : Math.abs(got - want) / Math.max(1, Math.abs(want));
    return Number.isNaN(error) ? Infinity : error;
  }
  if (typeof got !== 'object' || typeof want !== 'object' || got === null) return Infinity;
  const [ours, theirs] = [got, want].map((value) => ('to2DArray' in value ? value.to2DArray() : Array.from(value)));
  if (ours.length !== theirs.length) return Infinity;
  return ours.reduce<number>((worst, entry, i) => Math.max(worst, largestError(entry, theirs[i])), 0);
}

/** The share of positions at which two lists agree. */
export function shareEqual(got: ArrayLike<unknown>, want: ArrayLike<unknown>): number {
  return Array.from(want).filter((value, i) => value === got[i]).length / want.length;
}
