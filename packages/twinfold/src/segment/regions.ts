const BINS = 64;
const SMOOTHING = [1, 4, 6, 4, 1];

/** The number of prominent peaks in the histogram of gray, from 2 to 8. It misses regions that differ only in hue or texture. */
export function countRegions(gray: Float64Array): number {
  const counts = new Float64Array(BINS);
  for (const level of gray) counts[Math.min(BINS - 1, Math.floor(level * BINS))]++;
  const smooth = Array.from(counts, (_, bin) =>
    SMOOTHING.reduce((total, weight, k) => total + weight * (counts[bin + k - 2] ?? 0), 0),
  );
  const heights = [0, ...smooth, 0];
  // The lowest point on the way to a higher one, or to the edge. Of two equal peaks, the left one is the higher.
  const valley = (peak: number, step: number): number => {
    let lowest = heights[peak];
    for (let at = peak + step; step < 0 ? heights[at] < heights[peak] : heights[at] <= heights[peak]; at += step) {
      lowest = Math.min(lowest, heights[at]);
    }
    return lowest;
  };
  const least = 0.05 * Math.max(...heights);
  const peaks = heights.filter((height, at) => height - Math.max(valley(at, -1), valley(at, 1)) >= least);
  return Math.min(8, Math.max(2, peaks.length));
}
