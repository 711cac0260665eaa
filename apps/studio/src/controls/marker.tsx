import { markerPath, series } from '@twinfold/charts/internal';
import type { JSX } from 'preact';

/** A series' marker, within text. */
export function Marker({ group }: { group: number }): JSX.Element {
  return (
    <svg viewBox="-6 -6 12 12" width="12" height="12" aria-hidden="true">
      <path d={markerPath(group, [[0, 0]], 4.2)} fill={series(group)} />
    </svg>
  );
}
