import type { CriticalDifferenceData } from '../charts/critical-difference.tsx';
import type { HeatMapData } from '../charts/heat-map.tsx';
import type { HistogramData } from '../charts/histogram.tsx';
import type { RankingData } from '../charts/ranking.tsx';
import type { RocData } from '../charts/roc.tsx';
import type { ScatterData } from '../charts/scatter.tsx';

export type Chart =
  | ({ kind: 'critical-difference' } & CriticalDifferenceData)
  | ({ kind: 'heat-map' } & HeatMapData)
  | ({ kind: 'histogram' } & HistogramData)
  | ({ kind: 'ranking' } & RankingData)
  | ({ kind: 'roc' } & RocData)
  | ({ kind: 'scatter' } & ScatterData);

export interface Figure {
  title: string;
  /** How to read it. */
  caption: string;
  chart: Chart;
}

export interface Stat {
  name: string;
  value: string;
  remark?: string;
}

export interface TextTable {
  title: string;
  /** The first is the head. */
  rows: string[][];
  remarks?: string[];
}

/** What a run found. It is plain data, so it can be made in a worker and drawn in a page. */
export interface Findings {
  headline: string;
  summary: string;
  stats: Stat[];
  figures: Figure[];
  tables?: TextTable[];
}
