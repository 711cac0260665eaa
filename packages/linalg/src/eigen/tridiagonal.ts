import { type Steps, TwinfoldError } from '@twinfold/core';
import { simd } from '../simd/runtime.ts';
import type { Scratch } from '../simd/scratch.ts';

export interface Tridiagonal {
  diagonal: Float64Array;
  /** Entry i joins rows i and i + 1; the last is 0. */
  beside: Float64Array;
}

/** A run of QL sweeps in scratch memory, laid out for `rotateStrip`. */
export interface Sweeps {
  spans: Int32Array;
  angles: Float64Array;
  count: number;
  anglesUsed: number;
}

export const packedStart = (row: number): number => (row * (row + 1)) / 2;

/** Householder reduction of a packed lower triangle, which is left holding the reflectors. */
export function* tridiagonalize(scratch: Scratch, triangle: Float64Array, size: number): Steps<Tridiagonal> {
  const diagonal = new Float64Array(size);
  const beside = new Float64Array(size);
  let [update, next] = [scratch.zeros(size), scratch.zeros(size)];
  let reflector = update.byteOffset;
  for (let i = size - 1; i >= 0; i--) {
    const subdiagonal = simd().reflectRow(triangle.byteOffset, i, reflector, update.byteOffset, next.byteOffset);
    if (i > 0) beside[i - 1] = subdiagonal;
    diagonal[i] = triangle[packedStart(i) + i];
    reflector = triangle.byteOffset + 8 * packedStart(i);
    [update, next] = [next, update];
    if (i > 128) yield;
  }
  return { diagonal, beside };
}

/**
 * The implicit QL iteration, which leaves the eigenvalues on the diagonal. Its rotations are recorded rather than
 * accumulated, so that only the wanted eigenvectors are paid for, and they are orthogonal however close their values.
 */
export function* diagonalize(scratch: Scratch, matrix: Tridiagonal): Steps<Sweeps[]> {
  const { diagonal, beside } = matrix;
  const size = diagonal.length;
  const negligible =
    Number.EPSILON * diagonal.reduce((most, value, i) => Math.max(most, Math.abs(value) + Math.abs(beside[i])), 0);
  const runs: Sweeps[] = [];
  const perRun = Math.min(64, 2 * size);
  for (let first = 0, tries = 0; first < size; ) {
    let last = first;
    while (Math.abs(beside[last]) > negligible) last++;
    if (last === first) {
      first++;
      tries = 0;
      continue;
    }
    if (++tries > 200) throw new TwinfoldError('numerical-failure', 'An eigenvalue did not converge.');
    if (runs.length === 0 || runs[runs.length - 1].count === perRun) {
      const angles = scratch.float64(2 * perRun * (size - first));
      runs.push({ spans: scratch.int32(2 * perRun), angles, count: 0, anglesUsed: 0 });
      yield;
    }
    sweep(matrix, first, last, runs[runs.length - 1]);
  }
  return runs;
}

/** One sweep with Wilkinson's shift, on rows `first` … `last`. */
function sweep({ diagonal, beside }: Tridiagonal, first: number, last: number, run: Sweeps): void {
  const ratio = (diagonal[first + 1] - diagonal[first]) / (2 * beside[first]);
  let lead = diagonal[last] - diagonal[first] + beside[first] / (ratio + (ratio < 0 ? -1 : 1) * Math.hypot(ratio, 1));
  let sine = 1;
  let cosine = 1;
  let moved = 0;
  for (let i = last - 1; i >= first; i--) {
    const bulge = sine * beside[i];
    const kept = cosine * beside[i];
    let length = Math.sqrt(bulge * bulge + lead * lead);
    if (length < 1e-140) length = Math.hypot(bulge, lead);
    beside[i + 1] = length;
    sine = length > 0 ? bulge / length : 0;
    cosine = length > 0 ? lead / length : 1;
    const below = diagonal[i + 1] - moved;
    const mixed = (diagonal[i] - below) * sine + 2 * cosine * kept;
    moved = sine * mixed;
    diagonal[i + 1] = below + moved;
    lead = cosine * mixed - kept;
    run.angles[run.anglesUsed++] = cosine;
    run.angles[run.anglesUsed++] = sine;
  }
  diagonal[first] -= moved;
  beside[first] = lead;
  beside[last] = 0;
  run.spans[2 * run.count] = first;
  run.spans[2 * run.count++ + 1] = last;
}
