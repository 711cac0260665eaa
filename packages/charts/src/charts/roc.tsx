import { scaleLinear } from 'd3-scale';
import type { JSX } from 'preact';
import { clip } from '../format.ts';
import { series, tone } from '../theme.ts';
import { Axes, PLOT, type Titled } from './frame.tsx';
import { linePath, markerPath, type Point } from './marks.ts';

export interface RocData {
  curves: { label: string; points: Point[]; area: number }[];
}

export function Roc({ title, curves }: RocData & Titled): JSX.Element {
  const x = scaleLinear([0, 1], [PLOT.left, PLOT.right]);
  const y = scaleLinear([0, 1], [PLOT.bottom, PLOT.top]);
  const place = ([across, up]: Point): Point => [x(across), y(up)];
  const legend = curves.map(({ label, area }) => `${clip(label, 20)}: ${area.toFixed(3)}`);
  return (
    <Axes title={title} x={x} y={y} xLabel="False positive rate" yLabel="True positive rate" legend={legend}>
      <path d={linePath([place([0, 0]), place([1, 1])])} stroke={tone('muted')} stroke-dasharray="4 4" />
      {curves.map(({ points }, k) => {
        const line = linePath(points.map(place));
        const knee = points.reduce((best, point) => (point[1] - point[0] > best[1] - best[0] ? point : best));
        return (
          <g key={k}>
            {curves.length === 1 && <path d={`${line}V${PLOT.bottom}z`} fill={series(k)} fill-opacity="0.08" />}
            <path d={line} fill="none" stroke={series(k)} stroke-width="2" stroke-linejoin="round" />
            <path d={markerPath(k, [place(knee)], 4)} fill={series(k)} />
          </g>
        );
      })}
    </Axes>
  );
}
