import type { Comparison } from 'twinfold';
import { count, formatScore, short } from '../format.ts';
import type { Figure, Findings, TextTable } from './figure.ts';

export function comparisonFindings(
  { datasets, methods, metric, title, table, significance }: Comparison,
  tables: TextTable[],
): Findings {
  const scores = table.map(
    (row): Figure => ({
      title: row[0].dataset,
      caption: `${title} on each held-out split (dots) and its mean (diamond).`,
      chart: {
        kind: 'ranking',
        metric,
        entries: row.map(({ method, mean, trials }, group) => ({
          name: method,
          value: mean,
          text: Number.isNaN(mean) ? 'failed' : formatScore(metric, mean),
          samples: trials.flatMap((trial) => ('score' in trial ? [trial.score] : [])),
          group,
        })),
      },
    }),
  );
  const common = {
    headline: `${count(methods.length, 'method')} on ${count(datasets.length, 'data set')}`,
    summary: `${title} over ${count(table[0][0].trials.length, 'held-out split')} of each data set, the same for every method.`,
    tables,
  };
  if (!significance) return { ...common, stats: [], figures: scores };

  const { meanRanks, criticalDifference, friedman, over } = significance;
  const best = Math.min(...meanRanks);
  return {
    ...common,
    stats: [
      {
        name: 'Best mean rank',
        value: methods.filter((_, k) => meanRanks[k] === best).join(', '),
        remark: `rank ${best.toFixed(2)}`,
      },
      {
        name: 'Friedman’s p',
        value: friedman.p < 1e-4 ? '< 0.0001' : short(friedman.p, 2),
        remark: friedman.p < 0.05 ? 'the methods differ, at 5%' : 'no difference shown, at 5%',
      },
      { name: 'Critical difference', value: criticalDifference.toFixed(2), remark: 'Nemenyi’s, at 5%' },
    ],
    figures: [
      {
        title: 'Critical difference',
        caption: `Mean ranks over the ${over === 'folds' ? 'folds' : 'data sets'}; 1 is best. A bar joins methods that Nemenyi’s test cannot tell apart.`,
        chart: { kind: 'critical-difference', methods, meanRanks, criticalDifference },
      },
      ...scores,
    ],
  };
}
