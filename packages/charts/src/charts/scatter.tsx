import type { JSX } from 'preact';
import { series, tone } from '../theme.ts';
import { Axes, PLOT, scaleOver, type Titled } from './frame.tsx';
import { areaPath, linePath, markerPath, type Point } from './marks.ts';

export interface Dot {
  at: Point;
  /** A position in `legend`; without one, the dot is grey if there is a legend. */
  group?: number;
  /** From 0 to 1. */
  strength?: number;
  ringed?: boolean;
  large?: boolean;
}

export interface ScatterData {
  dots: Dot[];
  xLabel: string;
  yLabel: string;
  legend?: string[];
  /** A dashed line to read the dots against. */
  guide?: 'diagonal' | 'zero';
  /** From left to right. */
  band?: { lower: Point[]; upper: Point[] };
}

export function Scatter({ dots, guide, band, ...axes }: ScatterData & Titled): JSX.Element {
  const all = [...dots.map(({ at }) => at), ...(band?.lower ?? []), ...(band?.upper ?? [])];
  const along = (axis: number): number[] => (guide === 'diagonal' ? all.flat() : all.map((point) => point[axis]));
  const x = scaleOver(along(0), [PLOT.left, PLOT.right]);
  const y = scaleOver([...along(1), ...(guide === 'zero' ? [0] : [])], [PLOT.bottom, PLOT.top]);
  const place = ([across, up]: Point): Point => [x(across), y(up)];
  const radius = dots.length > 1000 ? 2 : dots.length > 300 ? 2.6 : 3.3;

  // Dots that look alike share a path, which keeps a picture of thousands small.
  const layers = new Map<string, { dot: Dot; opacity: number; points: Point[] }>();
  for (const dot of dots.toSorted((a, b) => Number(a.large ?? 0) - Number(b.large ?? 0))) {
    const opacity = dot.large ? 1 : 0.2 + 0.15 * Math.round(4 * (dot.strength ?? 1));
    const key = `${dot.group} ${opacity} ${dot.large}`;
    if (!layers.has(key)) layers.set(key, { dot, opacity, points: [] });
    layers.get(key)?.points.push(place(dot.at));
  }
  const ringed = dots.filter((dot) => dot.ringed).map(({ at }) => place(at));
  return (
    <Axes {...axes} x={x} y={y}>
      {band && <path d={areaPath(band.lower.map(place), band.upper.map(place))} fill={series(0)} fill-opacity="0.2" />}
      {guide && (
        <path
          d={linePath(x.domain().map((end) => place([end, guide === 'zero' ? 0 : end])))}
          stroke={tone('muted')}
          stroke-dasharray="4 4"
        />
      )}
      {[...layers].map(([key, { dot, opacity, points }]) => (
        <path
          key={key}
          d={markerPath(dot.group ?? 0, points, dot.large ? radius + 1.5 : radius)}
          fill={dot.group === undefined && axes.legend ? tone('faint') : series(dot.group ?? 0)}
          fill-opacity={opacity.toFixed(2)}
          stroke={dot.large ? tone('ink') : undefined}
        />
      ))}
      <path
        d={markerPath(0, ringed, radius + (ringed.length > 20 ? 2 : 4))}
        fill="none"
        stroke={tone('ink')}
        stroke-width={ringed.length > 20 ? 0.5 : 1.1}
      />
    </Axes>
  );
}
