import type { JSX } from 'preact';
import { clip, px } from '../format.ts';
import { series, tone } from '../theme.ts';
import { AxisTitles, Canvas, PLOT, type Titled } from './frame.tsx';

export interface HeatCell {
  text: string;
  /** From 0 to 1. */
  heat: number;
  /** The series whose colour it takes; default the first. */
  group?: number;
  outlined?: boolean;
}

export interface HeatMapData {
  rows: string[];
  columns: string[];
  cells: (HeatCell | undefined)[][];
  xLabel: string;
  yLabel: string;
}

const LETTER = 6.6;
const LONGEST_NAME = 16;

const widthOf = (names: string[]): number => LETTER * Math.max(...names.map((name) => clip(name, LONGEST_NAME).length));

export function HeatMap({ title, rows, columns, cells, xLabel, yLabel }: HeatMapData & Titled): JSX.Element {
  const left = Math.max(PLOT.left, 32 + widthOf(rows));
  const [width, height] = [
    (PLOT.right - left) / columns.length,
    Math.max(12, (PLOT.bottom - PLOT.top) / Math.max(2, rows.length)),
  ];
  const bottom = PLOT.top + height * rows.length;
  const slanted = widthOf(columns) > width - 2;
  const below = slanted ? 36 + 0.72 * widthOf(columns) : 38;
  const longest = Math.max(2, ...cells.flat().map((cell) => cell?.text.length ?? 0));
  const size = px(Math.min(16, 0.5 * height, (1.4 * width) / longest));
  return (
    <Canvas title={title} height={px(bottom + below + 10)}>
      {rows.map((name, i) => (
        <text key={i} x={px(left - 7)} y={px(PLOT.top + (i + 0.5) * height + 4)} text-anchor="end">
          {clip(name, LONGEST_NAME)}
        </text>
      ))}
      {columns.map((name, j) => (
        <text
          key={j}
          transform={`translate(${px(left + (j + 0.5) * width)} ${px(bottom + 16)}) rotate(${slanted ? -45 : 0})`}
          text-anchor={slanted ? 'end' : 'middle'}
        >
          {clip(name, LONGEST_NAME)}
        </text>
      ))}
      {cells.map((row, i) =>
        row.map((cell, j) => (
          <g key={`${i} ${j}`} transform={`translate(${px(left + j * width)} ${px(PLOT.top + i * height)})`}>
            <title>{`${clip(rows[i], 80)}, ${clip(columns[j], 80)}: ${cell?.text ?? 'none'}`}</title>
            <rect
              x="1"
              y="1"
              width={px(width - 2)}
              height={px(height - 2)}
              rx="3"
              fill={cell ? series(cell.group ?? 0) : tone('rule')}
              // The middle of the range is left out, where neither dark nor light figures could be read.
              fill-opacity={cell ? (0.1 + 0.7 * cell.heat + (cell.heat > 0.7 ? 0.2 : 0)).toFixed(2) : 0.4}
              stroke={cell?.outlined ? tone('ink') : undefined}
              stroke-width="2"
            />
            {cell && (
              <text
                x={px(width / 2)}
                y={px(height / 2 + 0.35 * size)}
                text-anchor="middle"
                font-size={size}
                font-weight={cell.outlined ? 700 : 500}
                fill={tone(cell.heat > 0.7 ? 'card' : 'ink')}
              >
                {cell.text}
              </text>
            )}
          </g>
        )),
      )}
      <AxisTitles x={xLabel} y={yLabel} left={left} bottom={bottom} below={below} />
    </Canvas>
  );
}
