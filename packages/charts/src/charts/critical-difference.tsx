import { scaleLinear } from 'd3-scale';
import type { JSX } from 'preact';
import { clip, px } from '../format.ts';
import { series, tone } from '../theme.ts';
import { Canvas, type Titled, WIDTH } from './frame.tsx';

export interface CriticalDifferenceData {
  methods: string[];
  meanRanks: number[];
  criticalDifference: number;
}

/** The longest runs of ascending ranks that span no more than `difference`, as their first and last rank. */
export function tiedRuns(ranks: readonly number[], difference: number): [number, number][] {
  const ends = ranks.map((rank) => ranks.findLastIndex((other) => other - rank <= difference));
  return ends.flatMap((end, k): [number, number][] => (end > k && end !== ends[k - 1] ? [[ranks[k], ranks[end]]] : []));
}

const AXIS = 62;

/** The diagram of Demšar, "Statistical comparisons of classifiers over multiple data sets", 2006. */
export function CriticalDifference({
  title,
  methods,
  meanRanks,
  criticalDifference,
}: CriticalDifferenceData & Titled): JSX.Element {
  const order = methods.map((name, k) => ({ name, rank: meanRanks[k] })).sort((a, b) => a.rank - b.rank);
  const margin = 54 + 6.6 * Math.max(...methods.map((name) => clip(name, 18).length));
  const x = scaleLinear([1, methods.length], [margin, WIDTH - margin]);
  const runs = tiedRuns(
    order.map(({ rank }) => rank),
    criticalDifference,
  );
  const [half, top] = [Math.ceil(order.length / 2), AXIS + 28 + 9 * runs.length];
  return (
    <Canvas title={title} height={top + 24 * half}>
      <text x={px(margin)} y="14">{`Critical difference ${criticalDifference.toFixed(2)}`}</text>
      <path
        d={`M${px(margin)} 20v8m0-4H${px(Math.min(WIDTH - 1, x(1 + criticalDifference)))}m0-4v8`}
        stroke={series(1)}
        stroke-width="1.5"
      />
      <line x1={px(margin)} x2={px(WIDTH - margin)} y1={AXIS} y2={AXIS} stroke={tone('ink')} />
      {x
        .ticks(Math.min(8, methods.length))
        .filter(Number.isInteger)
        .map((tick) => (
          <g key={tick} transform={`translate(${px(x(tick))} ${AXIS})`}>
            <line y2="-5" stroke={tone('ink')} />
            <text y="-10" text-anchor="middle">
              {tick}
            </text>
          </g>
        ))}
      {order.map(({ name, rank }, k) => {
        const [side, y] = k < half ? [-1, top + 24 * k] : [1, top + 24 * (order.length - 1 - k)];
        const end = WIDTH / 2 + side * (WIDTH / 2 - margin + 8);
        return (
          <g key={name}>
            <path d={`M${px(x(rank))} ${AXIS}V${y}H${px(end)}`} fill="none" stroke={tone('faint')} />
            <circle cx={px(x(rank))} cy={AXIS} r="3.5" fill={series(0)} />
            <text x={px(end + 5 * side)} y={y + 4} text-anchor={side < 0 ? 'end' : 'start'}>
              <tspan fill={tone('ink')} font-weight="600">
                {clip(name, 18)}
              </tspan>
              {` ${rank.toFixed(2)}`}
            </text>
          </g>
        );
      })}
      {runs.map(([from, to], k) => (
        <path
          key={k}
          d={`M${px(x(from) - 3)} ${AXIS + 14 + 9 * k}H${px(x(to) + 3)}`}
          stroke={series(1)}
          stroke-width="4"
          stroke-linecap="round"
        />
      ))}
    </Canvas>
  );
}
