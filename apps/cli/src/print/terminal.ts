import type { Progress } from '@twinfold/core';

const BAR_WIDTH = 24;
let barShown = false;

/** Labels and names come from files, and must not steer the terminal; and a URL's password is never shown. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/(rediss?:\/+)\S*@/gi, '$1…@');
}

export function clearProgress(): void {
  if (barShown) process.stderr.write('\r\x1b[K');
  barShown = false;
}

function formatSeconds(seconds: number): string {
  return seconds < 90
    ? `${Math.ceil(seconds)} s`
    : seconds < 5400
      ? `${Math.round(seconds / 60)} min`
      : `${(seconds / 3600).toFixed(1)} h`;
}

/** A bar with the time left, redrawn in place on a terminal; elsewhere, a line every few seconds. */
export function progressBar(): (progress: Progress) => void {
  const { isTTY } = process.stderr;
  let start: number | undefined;
  let shownAt = 0;
  return ({ fraction, stage = 'Working' }) => {
    const now = performance.now();
    start ??= now;
    if (now - Math.max(start, shownAt) < (isTTY ? 100 : 5000) || fraction >= 1) return;
    shownAt = now;
    const full = Math.round(BAR_WIDTH * fraction);
    const left =
      fraction > 0.02 ? `, about ${formatSeconds((((now - start) / 1000) * (1 - fraction)) / fraction)} left` : '';
    const line = `${stage} ${'█'.repeat(full)}${'░'.repeat(BAR_WIDTH - full)} ${Math.floor(100 * fraction)}%${left}`;
    process.stderr.write(isTTY ? `\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}` : `${line}\n`);
    barShown = isTTY;
  };
}

/** Rows as aligned lines. The first `textColumns` are set left, and the rest right. */
export function alignRows(rows: readonly (readonly string[])[], textColumns = 1): string[] {
  const widths = rows[0].map((_, j) => rows.reduce((most, row) => Math.max(most, row[j].length), 0));
  return rows.map((row) =>
    row
      .map((cell, j) => (j < textColumns ? cell.padEnd(widths[j]) : cell.padStart(widths[j])))
      .join('  ')
      .trimEnd(),
  );
}

export function wrap(text: string, width = 100, indent = ''): string[] {
  return (text.match(new RegExp(`\\S.{0,${width - indent.length - 1}}(?=\\s|$)|\\S+`, 'g')) ?? []).map(
    (line) => indent + line,
  );
}
