import { scaleLinear } from 'd3-scale';
import type { JSX } from 'preact';
import { clip, isShare, px, short } from '../format.ts';
import { series, tone } from '../theme.ts';
import { Canvas, scaleOver, type Titled, tickLabel, WIDTH } from './frame.tsx';
import { markerPath } from './marks.ts';

export interface RankingData {
  /** With `samples`, an entry is a dot among them; without, a bar from zero. */
  entries: { name: string; value: number; text: string; samples?: number[]; group?: number }[];
  /** The metric that the values are of, for the axis. */
  metric?: string;
}

const ROW = 34;

export function Ranking({ title, entries, metric }: RankingData & Titled): JSX.Element {
  const left = 22 + 6.6 * Math.max(...entries.map(({ name }) => clip(name).length));
  const span: [number, number] = [left, WIDTH - 76];
  const values = entries.flatMap(({ value, samples = [] }) => [value, ...samples]);
  const x = entries[0].samples ? scaleOver(values, span) : scaleLinear([0, Math.max(...values)], span);
  const bottom = 6 + entries.length * ROW;
  return (
    <Canvas title={title} height={bottom + (metric ? 24 : 6)}>
      {metric &&
        x.ticks(4).map((tick) => (
          <g key={tick} transform={`translate(${px(x(tick))} 0)`}>
            <line y1="6" y2={bottom} stroke={tone('rule')} />
            <text y={bottom + 16} text-anchor="middle">
              {isShare(metric) ? `${short(100 * tick, 5)}%` : tickLabel(x)(tick)}
            </text>
          </g>
        ))}
      {entries.map(({ name, value, text, samples, group = 0 }, k) => (
        <g key={k} transform={`translate(0 ${6 + (k + 0.5) * ROW})`}>
          <text x={px(left - 12)} y="4" text-anchor="end" fill={tone('ink')}>
            {clip(name)}
          </text>
          <line x1={px(left)} x2={span[1]} stroke={tone('rule')} />
          {!samples && <rect x={px(left)} y="-9" width={px(x(value) - left)} height="18" rx="3" fill={series(group)} />}
          {samples?.filter(Number.isFinite).map((sample, at) => (
            <circle key={at} cx={px(x(sample))} r="3.5" fill={series(group)} fill-opacity="0.3" />
          ))}
          {samples && Number.isFinite(value) && (
            <path d={markerPath(3, [[x(value), 0]], 5.5)} fill={series(group)} stroke={tone('card')} />
          )}
          <text x={WIDTH - 12} y="4" text-anchor="end" font-weight="600" fill={tone('ink')}>
            {text}
          </text>
        </g>
      ))}
    </Canvas>
  );
}
