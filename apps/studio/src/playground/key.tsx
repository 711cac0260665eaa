import { LINE_STYLES, type SceneData, tone } from '@twinfold/charts/internal';
import type { JSX } from 'preact';

const LINE_NAMES = {
  plane: 'Plane',
  margin: 'Margin',
  curve: 'Prediction',
  bound: 'Tube',
  boundary: 'Boundary',
} as const;

/** Names the marks that a scene has. */
export function Key({ scene: { lines = [], dots, edges, centers } }: { scene: SceneData }): JSX.Element {
  const ring = (radius: number, width: number, fill = 'none'): JSX.Element => (
    <circle cx="10" cy="7" r={radius} fill={fill} stroke-width={width} />
  );
  const entries: [string, unknown, JSX.Element][] = [
    ...(Object.keys(LINE_NAMES) as (keyof typeof LINE_NAMES)[]).map((role): [string, unknown, JSX.Element] => [
      LINE_NAMES[role],
      lines.some((line) => line.role === role && line.paths.length > 0),
      <path key={role} d="M1 7h18" {...LINE_STYLES[role]} />,
    ]),
    ['Support vector', dots.some(({ ringed }) => ringed), ring(5.5, 1)],
    ['Given label', dots.some(({ size }) => size === 'large'), ring(5.5, 1.8, tone('faint'))],
    ['Centre', centers, ring(4.5, 3)],
    ['Neighbours', edges, <path key="edges" d="M2 11 9 3l9 7z" fill="none" stroke-width="0.8" />],
  ];
  return (
    <ul class="key">
      {entries
        .filter(([, present]) => present)
        .map(([name, , mark]) => (
          <li key={name}>
            <svg width="20" height="14" aria-hidden="true" stroke="currentColor">
              {mark}
            </svg>
            {name}
          </li>
        ))}
    </ul>
  );
}
