import { scaleLinear } from 'd3-scale';
import type { JSX } from 'preact';
import { px } from '../format.ts';
import { series } from '../theme.ts';
import { Axes, PLOT, type Titled } from './frame.tsx';

export interface HistogramData {
  /** Of equal bins between `from` and `to`. */
  counts: number[];
  from: number;
  to: number;
  xLabel: string;
}

export function Histogram({ title, counts, from, to, xLabel }: HistogramData & Titled): JSX.Element {
  const x = scaleLinear([from, to], [PLOT.left, PLOT.right]);
  const y = scaleLinear([0, Math.max(5, ...counts)], [PLOT.bottom, PLOT.top]).nice(5);
  const width = (PLOT.right - PLOT.left) / counts.length;
  return (
    <Axes title={title} x={x} y={y} xLabel={xLabel} yLabel="Rows">
      {counts.map((rows, k) => (
        <rect
          key={k}
          x={px(PLOT.left + k * width + 1)}
          y={px(y(rows))}
          width={px(width - 2)}
          height={px(PLOT.bottom - y(rows))}
          rx="2"
          fill={series(0)}
        />
      ))}
    </Axes>
  );
}
