import { SCENE_EXTENT } from '@twinfold/charts/internal';
import { Random } from '@twinfold/core';
import {
  checkerboard,
  crossingPlanes,
  type Generated,
  type GeneratorOptions,
  heteroscedasticWave,
  moons,
  sinc,
} from '@twinfold/data';
import type { Sample } from '../worker/scene.ts';

type Settings = Required<GeneratorOptions>;

interface PointSet {
  name: string;
  /** Whether its points are a function's values rather than classes. */
  curve?: boolean;
  /** `noise` is a multiple of the set's usual noise. */
  make(settings: Settings): Generated;
}

/** `groups` classes in turn, each scattered about the points that `centre` draws. */
function scatter(
  { rows, noise, seed }: Settings,
  groups: number,
  centre: (group: number, random: Random) => number[],
): Generated {
  const random = new Random(seed);
  const y = Array.from({ length: rows }, (_, row) => row % groups);
  return { y, X: y.map((group) => centre(group, random).map((entry) => entry + noise * random.normal())) };
}

const polar = (radius: number, angle: number): number[] => [radius * Math.cos(angle), radius * Math.sin(angle)];
const turned = ({ X, y }: Generated, by: number): Generated => ({
  y,
  X: X.map(([a, b]) => polar(Math.hypot(a, b), Math.atan2(b, a) + by)),
});
const times = (settings: Settings, noise: number): Settings => ({ ...settings, noise: settings.noise * noise });

export const SETS: Record<string, PointSet> = {
  crossing: {
    name: 'Crossing',
    make: (settings) =>
      scatter(times(settings, 0.022), 2, (group, random) => polar(random.uniform(-0.3, 1), group ? -0.5 : 0.5)),
  },
  moons: { name: 'Moons', make: (settings) => moons(times(settings, 0.1)) },
  blobs: {
    name: 'Blobs',
    make: (settings) =>
      scatter(times(settings, 0.4), 2, (group, random) =>
        polar(1, 0.4 + group * Math.PI).map((entry, axis) => entry + (axis ? 0.4 : -0.2) * random.normal()),
      ),
  },
  rings: {
    name: 'Rings',
    make: (settings) =>
      scatter(times(settings, 0.06), 2, (group, random) => polar(group ? 1 : 0.45, random.uniform(0, 2 * Math.PI))),
  },
  board: { name: 'Checkers', make: (settings) => checkerboard({ ...times(settings, 0.02), squares: 3 }) },
  lines: {
    name: 'Three lines',
    make: (settings) => turned(crossingPlanes({ ...times(settings, 0.02), planes: 3 }), 0.15),
  },
  sinc: { name: 'Sinc', curve: true, make: (settings) => sinc(times(settings, 0.08)) },
  wave: { name: 'Wave', curve: true, make: (settings) => heteroscedasticWave(times(settings, 0.4)) },
  fading: {
    name: 'Fading',
    curve: true,
    make: (settings) => sinc({ ...times(settings, 0.25), heteroscedastic: true }),
  },
};

const FILLED_SHARE = 0.9;

/** A set's points, fitted into the scene. Only a curve may be stretched more one way than the other. */
export function samplesOf(set: string, settings: Settings): Sample[] {
  const { make, curve } = SETS[set];
  const { X, y } = make(settings);
  const points = curve ? X.map(([x], i) => [x, y[i]]) : X;
  const axes = [SCENE_EXTENT.x, SCENE_EXTENT.y].map((half, axis) => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return { middle: (low + high) / 2, zoom: (2 * FILLED_SHARE * half) / (high - low) };
  });
  const even = Math.min(axes[0].zoom, axes[1].zoom);
  return points.map((point, i) => {
    const [across, up] = axes.map(({ middle, zoom }, axis) => (point[axis] - middle) * (curve ? zoom : even));
    return { at: [across, up], group: curve ? 0 : y[i] };
  });
}

/** Hides the target of all but the first `labels` points of each class; a curve keeps four times as many. */
export function hideLabels(samples: Sample[], labels: number, curve: boolean): Sample[] {
  const seen = new Map<number | undefined, number>();
  return samples.map((sample) => {
    const place = seen.get(sample.group) ?? 0;
    seen.set(sample.group, place + 1);
    return { ...sample, hidden: place >= (curve ? 4 * labels : labels) };
  });
}
