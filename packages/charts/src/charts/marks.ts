import { px } from '../format.ts';
import { SERIES_COUNT } from '../theme.ts';

export type Point = readonly [x: number, y: number];

/** Outlines of about equal area, from the centre. */
const SHAPES: ((r: number) => string)[] = [
  (r) => `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z`,
  (r) => `m0 ${px(-1.35 * r)}l${px(1.25 * r)} ${px(2.2 * r)}h${px(-2.5 * r)}z`,
  (r) => `m${px(-0.9 * r)} ${px(-0.9 * r)}h${px(1.8 * r)}v${px(1.8 * r)}h${px(-1.8 * r)}z`,
  (r) =>
    `m0 ${px(-1.3 * r)}l${px(1.3 * r)} ${px(1.3 * r)}l${px(-1.3 * r)} ${px(1.3 * r)}l${px(-1.3 * r)} ${px(-1.3 * r)}z`,
  (r) => `m0 ${px(1.35 * r)}l${px(1.25 * r)} ${px(-2.2 * r)}h${px(-2.5 * r)}z`,
];

/** One path with the marker of a series at each point. */
export function markerPath(index: number, points: readonly Point[], radius: number): string {
  // A colour that comes round again gets another shape.
  const shape = SHAPES[(index + Math.floor(index / SERIES_COUNT)) % SHAPES.length](radius);
  return points.map(([x, y]) => `M${px(x)} ${px(y)}${shape}`).join('');
}

export function linePath(points: readonly Point[]): string {
  return points.map(([x, y], k) => `${k === 0 ? 'M' : 'L'}${px(x)} ${px(y)}`).join('');
}

export const areaPath = (lower: readonly Point[], upper: readonly Point[]): string =>
  `${linePath([...lower, ...upper.toReversed()])}z`;
