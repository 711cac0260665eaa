import type { SceneLine } from '@twinfold/charts/internal';
import { mean } from '@twinfold/core';
import { type AnyModel, describeMethod } from 'twinfold';
import { LATTICE, outlines } from './lattice.ts';
import { twinPlanes } from './planes.ts';

/** A little more than the solvers' default tolerance. */
export const SLACK = 5e-3;

export interface Margins {
  lines: SceneLine[];
  /** For each row, whether it is on or inside a margin. */
  support: boolean[];
}

/** The planes and margins of a two-class model. Each twin plane keeps the other class at least its margin away. */
export function marginsOf(model: AnyModel, X: number[][], y: number[], scores: number[][]): Margins {
  const planes = twinPlanes(model);
  const { classes = [] } = model;
  const support = X.map(() => false);
  const lines: SceneLine[] = [];
  for (const [k, plane] of planes.entries()) {
    const [atRows, everywhere] = [plane(X), plane(LATTICE)];
    const side = Math.sign(mean(atRows.filter((_, i) => y[i] !== classes[k]))) || 1;
    const { rho } = model.details as { rho?: number[] };
    const { nu } = model.options;
    const margin = rho?.[k] ?? (nu === undefined ? 1 : Number.NaN);
    const group = Number(classes[k]);
    lines.push({ role: 'plane', group, paths: outlines(everywhere) });
    if (Number.isNaN(margin)) continue;
    lines.push({ role: 'margin', group, paths: outlines(everywhere, side * margin) });
    for (const [i, value] of atRows.entries()) if (y[i] !== classes[k]) support[i] = side * value <= margin + SLACK;
  }

  const signed = planes.length === 0 && classes.length === 2 && scores.every(([first, second]) => first === -second);
  if (signed) {
    const values = scores.map((row) => row[1]);
    lines.push(
      ...[-1, 1].map(
        (level, k): SceneLine => ({ role: 'margin', group: Number(classes[k]), paths: outlines(values, level) }),
      ),
    );
    const atRows = model.scores?.(X).to2DArray() ?? [];
    for (const [i, row] of atRows.entries()) support[i] = row[classes.indexOf(y[i])] <= 1 + SLACK;
  }
  // A least-squares fit leans on every row alike.
  return { lines, support: /least.squares/i.test(describeMethod(model.method).name) ? [] : support };
}
