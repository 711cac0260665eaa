import type { JSX } from 'preact';
import { series } from '../theme.ts';

/** Two planes that cross, and the name. */
export function Logo({ product }: { product: string }): JSX.Element {
  return (
    <span class="logo">
      <svg viewBox="0 0 28 28" width="26" height="26" aria-hidden="true" stroke-width="4" stroke-linecap="round">
        <path d="M3 20 25 9" stroke={series(0)} />
        <path d="M8 3 20 25" stroke={series(1)} />
      </svg>
      <b>Twinfold</b> <span>{product}</span>
    </span>
  );
}
