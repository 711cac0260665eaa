import { type Generated, type GeneratorOptions, generate, requireCount, requireOption } from './generated.ts';

/** Two interlocking half circles, with the classes 0 and 1 in turn. */
export function moons({ rows = 200, noise = 0.1, seed }: GeneratorOptions = {}): Generated {
  return generate({ rows, noise, seed }, (row, random) => {
    const angle = random.uniform(0, Math.PI);
    const [x, y] = [Math.cos(angle), Math.sin(angle)];
    return row % 2 === 0 ? [[x, y], 0] : [[1 - x, 0.5 - y], 1];
  });
}

/** Uniform rows on a board of `squares` × `squares` unit squares, whose two colours are the classes. */
export function checkerboard({
  rows = 1000,
  squares = 4,
  ...rest
}: GeneratorOptions & { squares?: number } = {}): Generated {
  requireCount('squares', squares);
  return generate({ rows, ...rest }, (_, random) => {
    const [x, y] = [random.uniform(0, squares), random.uniform(0, squares)];
    return [[x, y], (Math.floor(x) + Math.floor(y)) % 2];
  });
}

export interface CrossingPlanesOptions extends GeneratorOptions {
  /** Default 2. */
  planes?: number;
  /** Default 2, where the planes are lines. */
  columns?: number;
  /** Degrees from one plane to the next. By default they are spread evenly. */
  angle?: number;
}

/** Hyperplanes through the origin, each filled uniformly on [−1, 1]. y is the plane. */
export function crossingPlanes(options: CrossingPlanesOptions = {}): Generated {
  const { planes = 2, columns = 2, angle = 180 / planes, rows = 100 * planes, noise = 0.02, seed } = options;
  requireCount('planes', planes);
  requireOption('columns', columns, Number.isInteger(columns) && columns >= 2, 'a whole number of at least 2');
  requireOption('angle', angle, Number.isFinite(angle), 'a number of degrees');
  return generate({ rows, noise, seed }, (row, random) => {
    const turn = ((row % planes) * angle * Math.PI) / 180;
    const [along, ...shared] = Array.from({ length: columns - 1 }, () => random.uniform(-1, 1));
    return [[along * Math.cos(turn), along * Math.sin(turn), ...shared], row % planes];
  });
}

/** A rolled-up sheet in three dimensions. y is the angle along the roll, and column 1 runs across it. */
export function swissRoll({ rows = 1000, ...rest }: GeneratorOptions = {}): Generated {
  return generate({ rows, ...rest }, (_, random) => {
    const angle = random.uniform(1.5 * Math.PI, 4.5 * Math.PI);
    return [[angle * Math.cos(angle), random.uniform(0, 21), angle * Math.sin(angle)], angle];
  });
}
