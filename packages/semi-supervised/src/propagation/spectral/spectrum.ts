// The weights μ of the kernel Σ μᵢφᵢφᵢᵀ, fixed or chosen for its alignment with the labels.
import { argMax, range } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import { DenseMatrix, dot, filled, multiply, multiplyTransposed, rowProducts } from '@twinfold/linalg';
import { solveNonNegative } from './non-negative.ts';

export const LEARNED = ['improved-order', 'order', 'max-alignment'] as const;
export const FIXED = ['gaussian-field', 'diffusion', 'random-walk', 'cosine', 'step'] as const;

export interface SpectrumOptions {
  spectrum: (typeof LEARNED)[number] | (typeof FIXED)[number];
  ridge: number | 'auto';
  diffusionTime: number | 'auto';
  walkShift: number;
  walkSteps: number;
  tolerance: number;
}

/** With vᵢ an eigenvector on the labelled rows, and T +1 within a class and −1 between two. */
export interface Alignment {
  /** Gᵢⱼ = (vᵢ·vⱼ)² */
  overlaps: DenseMatrix;
  /** bᵢ = vᵢᵀTvᵢ */
  agreements: Float64Array;
  of(spectrum: Float64Array): number;
}

/** `known` is eigenvectors × labelled rows. */
export function alignmentWith(known: DenseMatrix, codes: Int32Array, classCount: number): Alignment {
  const overlaps = rowProducts(known);
  for (let at = 0; at < overlaps.data.length; at++) overlaps.data[at] **= 2;
  const classSums = multiply(
    known,
    DenseMatrix.fromFunction(codes.length, classCount, (i, k) => Number(codes[i] === k)),
  );
  const totals = classSums.multiplyVector(filled(classCount, 1));
  const agreements = classSums.squaredRowNorms().map((squares, i) => 2 * squares - totals[i] ** 2);
  const of = (spectrum: Float64Array): number =>
    dot(agreements, spectrum) / (codes.length * Math.sqrt(dot(spectrum, overlaps.multiplyVector(spectrum)))) || 0;
  return { overlaps, agreements, of };
}

/** Up to scale. `connected` says whether the first eigenvalue is the only zero. */
export async function chooseSpectrum(
  values: Float64Array,
  connected: boolean,
  alignment: Alignment,
  { spectrum, ridge, diffusionTime, walkShift, walkSteps, tolerance }: SpectrumOptions,
  { monitor, report }: FitContext,
): Promise<Float64Array> {
  const largest = values[values.length - 1];
  const bestAligned = (given: number | 'auto', transform: (value: number, scale: number) => number): Float64Array => {
    if (given === 'auto' && largest === 0) return filled(values.length, 1);
    const scales = given === 'auto' ? Array.from(range(41), (step) => largest * 10 ** (step / 8 - 4)) : [given];
    const candidates = scales.map((scale) => values.map((value) => transform(value, scale)));
    return candidates[argMax(candidates.map(alignment.of))];
  };
  if (spectrum === 'gaussian-field') return bestAligned(ridge, (value, scale) => scale / (value + scale));
  if (spectrum === 'diffusion')
    return bestAligned(diffusionTime === 'auto' ? 'auto' : 1 / diffusionTime, (value, scale) =>
      Math.exp(-value / scale),
    );
  if (spectrum === 'random-walk') return values.map((value) => Math.max(0, 1 - value / walkShift) ** walkSteps);
  if (spectrum === 'cosine') return values.map((value) => Math.max(0, Math.cos((Math.PI * value) / 4)));
  if (spectrum === 'step') return filled(values.length, 1);

  // The best cosine over a cone is that of the projection onto it. Equal eigenvalues share a weight, or the kernel
  // would depend on the basis that the eigensolver happens to return.
  const groupOf = new Int32Array(values.length);
  for (let i = 1; i < values.length; i++)
    groupOf[i] = groupOf[i - 1] + Number(values[i] - values[i - 1] > 1e-8 * largest);
  const firstOrdered = spectrum === 'max-alignment' ? Infinity : Number(spectrum === 'improved-order' && connected);
  const rays = DenseMatrix.fromFunction(groupOf[values.length - 1] + 1, values.length, (group, i) =>
    Number(groupOf[i] === group || (groupOf[i] >= firstOrdered && groupOf[i] < group)),
  );
  const Q = await monitor.run(multiplyTransposed, await monitor.run(multiply, rays, alignment.overlaps), rays);
  const solution = await monitor.finish(solveNonNegative(Q, rays.multiplyVector(alignment.agreements), tolerance));
  return rays.combineRows(report.record(solution, 'The alignment', 'tolerance').x);
}
