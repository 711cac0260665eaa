import type { Point } from '@twinfold/charts/internal';
import type { ComponentChildren } from 'preact';
import { Marker } from '../controls/marker.tsx';
import type { Sample } from '../worker/scene.ts';
import { CLASS_NAMES, isCurve, MOST_POINTS, type Setup, type Task } from './setup.ts';

/** A class's number, a point without a label, or the eraser. */
export type Brush = `${number}` | 'blank' | 'erase';

const ERASER_RADIUS = 0.25;

export function brushesFor(setup: Setup): Partial<Record<Brush, ComponentChildren>> {
  if (setup.task === 'clustering') return { blank: 'Point', erase: 'Erase' };
  const classes = isCurve(setup)
    ? ['Point']
    : CLASS_NAMES.map((name, group) => (
        <>
          <Marker group={group} />
          {name}
        </>
      ));
  return {
    ...Object.fromEntries(classes.entries()),
    ...(setup.task === 'semi-supervised' && { blank: 'Blank' }),
    erase: 'Erase',
  };
}

export function paint(samples: Sample[], at: Point, brush: Brush, task: Task): Sample[] {
  if (brush === 'erase')
    return samples.filter((sample) => Math.hypot(sample.at[0] - at[0], sample.at[1] - at[1]) > ERASER_RADIUS);
  const added: Sample = brush === 'blank' ? { at, hidden: task === 'semi-supervised' } : { at, group: Number(brush) };
  return [...samples, added].slice(-MOST_POINTS);
}
