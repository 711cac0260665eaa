import type { ComponentChildren, JSX } from 'preact';
import { series, tone } from '../theme.ts';
import { Canvas, type Titled } from './frame.tsx';
import { areaPath, linePath, markerPath, type Point } from './marks.ts';

/** A scene shows the plane from −x to x and from −y to y. */
export const SCENE_EXTENT = { x: 3, y: 2.25 } as const;

export interface SceneLine {
  role: 'boundary' | 'plane' | 'margin' | 'curve' | 'bound';
  /** Without one it is drawn in ink. */
  group?: number;
  paths: Point[][];
}

export interface SceneDot {
  at: Point;
  /** Without one it is grey. */
  group?: number;
  size?: 'small' | 'large';
  ringed?: boolean;
}

/** A fitted model among its points. */
export interface SceneData {
  dots: SceneDot[];
  regions?: { group: number; rings: Point[][] }[];
  lines?: SceneLine[];
  tube?: { lower: Point[]; upper: Point[] };
  /** Pairs of positions in `dots`. */
  edges?: [number, number][];
  centers?: Point[];
}

const UNIT = 90;
const place = ([x, y]: Point): Point => [UNIT * (SCENE_EXTENT.x + x), UNIT * (SCENE_EXTENT.y - y)];
const pathOf = (paths: readonly (readonly Point[])[]): string =>
  paths.map((path) => linePath(path.map(place))).join('');

export const LINE_STYLES: Record<SceneLine['role'], JSX.IntrinsicElements['path']> = {
  boundary: { 'stroke-width': 1, 'stroke-opacity': 0.5 },
  plane: { 'stroke-width': 2.6 },
  margin: { 'stroke-width': 1.4, 'stroke-dasharray': '6 5' },
  curve: { 'stroke-width': 2.6 },
  bound: { 'stroke-width': 1.4, 'stroke-dasharray': '6 5' },
};
const RADII = { small: 2.8, usual: 3.4, large: 6.5 };

export function Scene({
  title,
  dots,
  regions,
  lines,
  tube,
  edges = [],
  centers,
  children,
}: SceneData & Titled & { children?: ComponentChildren }): JSX.Element {
  const groups = [...new Set([undefined, ...dots.map(({ group }) => group)])];
  const colour = (group?: number): string => (group === undefined ? tone('faint') : series(group));
  const where = (test: (dot: SceneDot) => boolean | undefined): Point[] => dots.filter(test).map(({ at }) => place(at));
  const groupOf = ([i, j]: [number, number]): number | undefined =>
    dots[i].group === dots[j].group ? dots[i].group : undefined;
  return (
    <Canvas title={title} width={2 * UNIT * SCENE_EXTENT.x} height={2 * UNIT * SCENE_EXTENT.y}>
      {regions?.map(({ group, rings }) => (
        <path key={group} d={pathOf(rings)} fill={series(group)} fill-opacity="0.11" fill-rule="evenodd" />
      ))}
      {tube && <path d={areaPath(tube.lower.map(place), tube.upper.map(place))} fill={series(1)} fill-opacity="0.14" />}
      {groups.map((group) => (
        <path
          key={`${group}`}
          d={pathOf(edges.filter((edge) => groupOf(edge) === group).map(([i, j]) => [dots[i].at, dots[j].at]))}
          stroke={colour(group)}
          stroke-opacity="0.45"
          stroke-width="0.8"
        />
      ))}
      {lines?.map(({ role, group, paths }, k) => (
        <path
          key={k}
          data-role={role}
          d={pathOf(paths)}
          fill="none"
          stroke={group === undefined ? tone('ink') : series(group)}
          stroke-linejoin="round"
          {...LINE_STYLES[role]}
        />
      ))}
      <path
        data-role="support"
        d={markerPath(
          0,
          where((dot) => dot.ringed),
          7,
        )}
        fill="none"
        stroke={tone('ink')}
        stroke-opacity="0.6"
        stroke-width="0.9"
      />
      {(['small', undefined, 'large'] as const).map((size) =>
        groups.map((group) => (
          <path
            key={`${size} ${group}`}
            d={markerPath(
              group ?? 0,
              where((dot) => dot.group === group && dot.size === size),
              RADII[size ?? 'usual'],
            )}
            fill={colour(group)}
            stroke={tone(size === 'large' ? 'ink' : 'card')}
            stroke-width={size === 'large' ? 3.6 : 1.6}
            paint-order="stroke"
            stroke-linejoin="round"
          />
        )),
      )}
      {centers?.map((center, k) => (
        <path key={k} d={markerPath(k, [place(center)], 8)} fill={tone('card')} stroke={series(k)} stroke-width="3.5" />
      ))}
      {children}
    </Canvas>
  );
}

/** A cross to aim with, as a child of `Scene`. */
export function Crosshair({ at }: { at: Point }): JSX.Element {
  return <path d={`M${place(at).join(' ')}m-11 0h22m-11-11v22`} stroke={tone('ink')} stroke-width="2" />;
}
