import type { Case, Outcome } from './case.ts';

const round = (value: number): string =>
  Number(value.toPrecision(value < 10 ? 2 : 3)).toLocaleString('en', { maximumFractionDigits: 4 });

function figures(outcome: Outcome, { measure }: Case): string {
  if ('skipped' in outcome) return `skipped: ${outcome.skipped}`;
  const { seconds, megabytes, quality, converged } = outcome;
  const judged =
    quality === undefined ? [] : [measure ? `${measure} ${Number(quality.toPrecision(4))}` : `${quality.toFixed(1)}%`];
  return [
    `${round(seconds)} s`,
    `${round(megabytes)} MB`,
    ...judged,
    ...(converged === false ? ['not converged'] : []),
  ].join(', ');
}

export const TABLE_HEAD = [
  '| work | Twinfold | peer | its figures | our speed | aim |',
  '| --- | --- | --- | --- | --- | --- |',
];

/** A row for each peer. */
export function tableRows(bench: Case, [ours, ...theirs]: Outcome[]): string[] {
  const within = (key: 'megabytes' | 'seconds', unit: string): string[] =>
    bench[key] && !('skipped' in ours) ? [`${bench[key]} ${unit}${ours[key] > bench[key] ? ', **missed**' : ''}`] : [];
  const cap = [...within('seconds', 's'), ...within('megabytes', 'MB')].join('; ');
  const peerCells = bench.peers.map(({ name, reach }, k) => {
    const other = theirs[k] ?? { skipped: 'not run' };
    const ratio = 'seconds' in ours && 'seconds' in other ? other.seconds / ours.seconds : undefined;
    const aim = reach ? `${reach}×${ratio !== undefined && ratio < reach ? ', **missed**' : ''}` : '';
    return [
      name,
      figures(other, bench),
      ratio ? `**${round(ratio)}×**` : '',
      [aim, k === 0 ? cap : ''].filter(Boolean).join('; '),
    ];
  });
  return (peerCells.length > 0 ? peerCells : [['', '', '', cap]]).map(
    (cells, k) => `| ${[k === 0 ? bench.work : '', k === 0 ? figures(ours, bench) : '', ...cells].join(' | ')} |`,
  );
}
