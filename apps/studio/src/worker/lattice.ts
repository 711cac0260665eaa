import { type Point, SCENE_EXTENT } from '@twinfold/charts/internal';
import { mean } from '@twinfold/core';
import { contours } from 'd3-contour';

const STEP = 0.04;
/** The lattice overhangs the scene, so that the edges which close a contour lie out of sight. */
const OVERHANG = 3;
const [COLUMNS, ROWS] = [SCENE_EXTENT.x, SCENE_EXTENT.y].map((half) => 2 * (Math.ceil(half / STEP) + OVERHANG));

const pointAt = (column: number, row: number): [number, number] => [
  (column - COLUMNS / 2) * STEP,
  (row - ROWS / 2) * STEP,
];

/** The points at which a model is asked, to be drawn. */
export const LATTICE: number[][] = Array.from({ length: COLUMNS * ROWS }, (_, at) =>
  pointAt((at % COLUMNS) + 0.5, Math.floor(at / COLUMNS) + 0.5),
);

/** Positions from left to right, for a curve. */
export const ABSCISSAE: number[][] = LATTICE.slice(0, COLUMNS).map(([x]) => [x]);

/** The outlines of where `values`, one for each point of the lattice, reach `level`. */
export function outlines(values: number[], level = 0): Point[][] {
  const { coordinates } = contours().size([COLUMNS, ROWS]).contour(values, level);
  return coordinates.flat().map((ring) => ring.map(([column, row]) => pointAt(column, row)));
}

/** Scores that count votes jump between lattice points, which would leave a staircase. */
function smoothed(ring: Point[]): Point[] {
  const size = ring.length - 1;
  const around = (k: number, axis: number): number =>
    mean([-2, -1, 0, 1, 2].map((step) => ring[(k + step + size) % size][axis]));
  return size < 12 ? ring : ring.map((_, k) => [around(k, 0), around(k, 1)]);
}

/** Where each column of the scores beats the others. Ties go to the first, as they do in `predict`. */
export function regionsOf(scores: number[][]): Point[][][] {
  const lead = (row: number[], k: number): number =>
    row.reduce((least, score, j) => (j === k ? least : Math.min(least, row[k] - score || (j - k) * 1e-300)), Infinity);
  return scores[0].map((_, k) => outlines(scores.map((row) => lead(row, k))).map(smoothed));
}
