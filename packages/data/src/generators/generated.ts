import { describeValue, Random, TwinfoldError } from '@twinfold/core';

export interface Generated {
  X: number[][];
  y: number[];
}

export interface GeneratorOptions {
  rows?: number;
  /** The standard deviation of Gaussian noise on every coordinate. */
  noise?: number;
  seed?: number;
}

export function requireOption(name: string, value: unknown, valid: boolean, expected: string): void {
  if (!valid) throw new TwinfoldError('invalid-option', `${name} must be ${expected}, not ${describeValue(value)}.`);
}

export function requireCount(name: string, value: number): void {
  requireOption(name, value, Number.isSafeInteger(value) && value > 0, 'a whole number of at least 1');
}

/** Calls `draw` for each row, which gives a point and its y, and then adds the noise. */
export function generate(
  { rows, noise = 0, seed = 0 }: GeneratorOptions & { rows: number },
  draw: (row: number, random: Random) => readonly [point: number[], y: number],
): Generated {
  requireCount('rows', rows);
  requireOption('noise', noise, Number.isFinite(noise) && noise >= 0, 'a number of at least 0');
  requireOption('seed', seed, Number.isSafeInteger(seed), 'a whole number');
  const random = new Random(seed);
  const drawn = Array.from({ length: rows }, (_, row) => draw(row, random));
  return {
    X: drawn.map(([point]) => point.map((entry) => entry + noise * random.normal())),
    y: drawn.map(([, y]) => y),
  };
}
