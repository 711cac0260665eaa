import { readFileSync } from 'node:fs';

export interface Sample<Label = number> {
  X: number[][];
  y: Label[];
}

/** Standard normal rows. The generator is its own, so that test data does not move with the code under test. */
export function normalRows(rows: number, columns: number, seed = 1): number[][] {
  let state = (Math.imul(seed + 1, 0x2545f491) >>> 1) % 2147483646 || 1;
  const uniform = (): number => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const normal = (): number => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return Array.from({ length: rows }, () => Array.from({ length: columns }, normal));
}

/** Unit Gaussian classes whose neighbouring centres are `gap` apart. Row i has class i mod `classes`. */
export function blobs({ rows = 60, columns = 2, classes = 2, gap = 3, seed = 1 } = {}): Sample {
  const radius = gap / (2 * Math.sin(Math.PI / classes));
  const X = normalRows(rows, columns, seed);
  const y = X.map((_, i) => i % classes);
  X.forEach((row, i) => {
    const angle = (2 * Math.PI * y[i]) / classes;
    row[0] += radius * Math.cos(angle);
    if (columns > 1) row[1] += radius * Math.sin(angle);
  });
  return { X, y };
}

/** Keeps the first `kept` labels. */
export function hideLabels<Label>(y: readonly Label[], kept: number): (Label | null)[] {
  return y.map((label, i) => (i < kept ? label : null));
}

/** A table of `examples/data`, unscaled. */
export function readExample(name: 'iris' | 'wine' | 'wdbc' | 'sonar' | 'ionosphere' | 'digits'): Sample<string> {
  const text = readFileSync(new URL(`../../../examples/data/${name}.csv`, import.meta.url), 'utf8');
  const rows = text
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(','));
  return { X: rows.map((cells) => cells.slice(0, -1).map(Number)), y: rows.map((cells) => cells[cells.length - 1]) };
}
