import { type Point, SCENE_EXTENT } from '@twinfold/charts';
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

/** Where each column of the scores beats the others. Ties go to the first, as they do in `predict`. */
export function regionsOf(scores: number[][]): Point[][][] {
  return scores[0].map((_, k) =>
    outlines(
      scores.map((row) =>
        row.reduce(
          (lead, score, j) => (j === k ? lead : Math.min(lead, row[k] - score || (k < j ? 1e-300 : -1e-300))),
          Infinity,
        ),
      ),
    ),
  );
}
