import { type ScaleLinear, scaleLinear } from 'd3-scale';
import type { ComponentChildren, JSX } from 'preact';
import { clip, px, short } from '../format.ts';
import { FONT, series, tone } from '../theme.ts';
import { markerPath } from './marks.ts';

export const WIDTH = 480;
export const PLOT = { left: 54, right: WIDTH - 16, top: 12, bottom: 300 } as const;

export type Scale = ScaleLinear<number, number>;

/** What every chart is given, beside its data: the words that stand for it in a screen reader. */
export interface Titled {
  title: string;
}

export function Canvas(props: Titled & { width?: number; height: number; children: ComponentChildren }): JSX.Element {
  const { title, width = WIDTH, height, children } = props;
  return (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      viewBox={`0 0 ${width} ${height}`}
      role="img"
      font-family={FONT}
      font-size="12"
    >
      <title>{clip(title, 200)}</title>
      <rect width={width} height={height} fill={tone('card')} />
      <g fill={tone('muted')}>{children}</g>
    </svg>
  );
}

/** A scale that holds the finite values, with a little room at each end. */
export function scaleOver(values: readonly number[], range: [number, number]): Scale {
  const finite = values.filter(Number.isFinite);
  const [low, high] = [
    finite.reduce((a, b) => Math.min(a, b), finite[0] ?? 0),
    finite.reduce((a, b) => Math.max(a, b), finite[0] ?? 0),
  ];
  const room = 0.05 * (high - low) || 0.05 * Math.abs(low) || 1;
  return scaleLinear([low - room, high + room], range);
}

export function tickLabel(scale: Scale): (value: number) => string {
  const largest = Math.max(...scale.domain().map(Math.abs));
  return largest >= 1e4
    ? scale.tickFormat(5, 's')
    : largest < 1e-3
      ? (value) => (value ? value.toExponential(1) : '0')
      : (value) => short(value, 6);
}

export function AxisTitles({
  x,
  y,
  left = PLOT.left,
  right = PLOT.right,
  top = PLOT.top,
  bottom = PLOT.bottom,
  below = 38,
}: {
  x: string;
  y: string;
  left?: number;
  right?: number;
  top?: number;
  bottom?: number;
  below?: number;
}): JSX.Element {
  return (
    <g text-anchor="middle" fill={tone('ink')} font-weight="500">
      <text x={(left + right) / 2} y={bottom + below}>
        {clip(x, 60)}
      </text>
      <text transform={`translate(12 ${(top + bottom) / 2}) rotate(-90)`}>{clip(y, 40)}</text>
    </g>
  );
}

export interface AxesProps extends Titled {
  x: Scale;
  y: Scale;
  xLabel: string;
  yLabel: string;
  /** The name of each series, in the order of the palette. */
  legend?: readonly string[];
  children: ComponentChildren;
}

const MOST_LEGEND_ENTRIES = 24;

function placeLegend(names: readonly string[]): { text: string; x: number; y: number }[] {
  const shown =
    names.length > MOST_LEGEND_ENTRIES
      ? [...names.slice(0, MOST_LEGEND_ENTRIES), `and ${names.length - MOST_LEGEND_ENTRIES} more`]
      : names;
  let [x, y]: number[] = [PLOT.left, PLOT.bottom + 62];
  return shown.map((name) => {
    const text = clip(name, 34);
    const width = 28 + 6.4 * text.length;
    if (x + width > WIDTH) [x, y] = [PLOT.left, y + 19];
    x += width;
    return { text, x: x - width, y };
  });
}

/** A plot area with its grid, ticks, axis titles and legend. */
export function Axes({ title, x, y, xLabel, yLabel, legend = [], children }: AxesProps): JSX.Element {
  const entries = placeLegend(legend);
  return (
    <Canvas title={title} height={(entries.at(-1)?.y ?? PLOT.bottom + 38) + 10}>
      {x.ticks(5).map((tick) => (
        <g key={tick} transform={`translate(${px(x(tick))} 0)`}>
          <line y1={PLOT.top} y2={PLOT.bottom} stroke={tone('rule')} />
          <text y={PLOT.bottom + 17} text-anchor="middle">
            {tickLabel(x)(tick)}
          </text>
        </g>
      ))}
      {y.ticks(5).map((tick) => (
        <g key={tick} transform={`translate(0 ${px(y(tick))})`}>
          <line x1={PLOT.left} x2={PLOT.right} stroke={tone('rule')} />
          <text x={PLOT.left - 7} y="4" text-anchor="end">
            {tickLabel(y)(tick)}
          </text>
        </g>
      ))}
      <AxisTitles x={xLabel} y={yLabel} />
      {children}
      {entries.map((entry, k) => (
        <g key={k}>
          {k < MOST_LEGEND_ENTRIES && <path d={markerPath(k, [[entry.x + 4, entry.y - 4]], 4)} fill={series(k)} />}
          <text x={px(entry.x + 14)} y={entry.y} fill={tone('ink')}>
            {entry.text}
          </text>
        </g>
      ))}
    </Canvas>
  );
}
