import { type Generated, type GeneratorOptions, generate, requireOption } from './generated.ts';

const TURN = 2 * Math.PI;

const steps = (count: number, from: number, to: number, offset = 0.5): number[] =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * (i + offset)) / count);

const line = (count: number, from: number, to: number): number[][] => steps(count, from, to).map((z) => [0, 0, z]);

/** A Fibonacci lattice on an ellipsoid whose centre is at this height. */
const shell = (height: number, [a, b, c] = [1, 1, 1]): number[][] =>
  steps(100, -1, 1).map((z, i) => {
    const [radius, angle] = [Math.sqrt(1 - z * z), i * Math.PI * (3 - Math.sqrt(5))];
    return [a * radius * Math.cos(angle), b * radius * Math.sin(angle), c * z + height];
  });

const helix = (side: number): number[][] => steps(41, 0, TURN).map((t) => [side * Math.cos(t), side * Math.sin(t), t]);

const PARTS = {
  haws: (): number[][][] => [line(123, -4, 4), shell(-2), shell(2)],
  lpe: (): number[][][] => [
    line(100, -4, 4),
    steps(10, -2, 2).flatMap((x) => steps(10, -2, 2).map((y) => [x, y, -2])),
    shell(2, [1.5, 1, 0.6]),
  ],
  sine2: (): number[][][] => [
    steps(61, 0, TURN, 0.25).map((t) => [t, Math.sin(t)]),
    steps(61, 0, TURN, 0.75).map((t) => [t, -Math.sin(t)]),
  ],
  spiral: (): number[][][] => [line(40, 0, TURN), helix(1), helix(-1)],
};

/**
 * Look-alikes of the four sets of Bai, Shao, Chen, Wang and Deng (2021): a line through two spheres (`haws`); a line,
 * a plane and an ellipsoid (`lpe`); two sine waves (`sine2`); and two helices round a line (`spiral`). y is the part.
 */
export function crossingManifolds(name: keyof typeof PARTS, options: Omit<GeneratorOptions, 'rows'> = {}): Generated {
  requireOption('The set', name, Object.hasOwn(PARTS, name), `one of ${Object.keys(PARTS).join(', ')}`);
  const points = PARTS[name]().flatMap((part, label) => part.map((point) => [point, label] as const));
  return generate({ ...options, rows: points.length }, (row) => points[row]);
}
