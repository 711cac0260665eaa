import { markerPath, type Point, series } from '@twinfold/charts/internal';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { Segmented, Slider } from '../controls/fields.tsx';
import { SETS, samplesOf } from './sets.ts';
import { RANGES, type Setup, setsFor } from './setup.ts';

function Tile({ set }: { set: string }): JSX.Element {
  const samples = samplesOf(set, { rows: 110, noise: 0.7, seed: 0 });
  const placed = (group: number): Point[] =>
    samples.filter((sample) => sample.group === group).map(({ at: [x, y] }) => [20 * x, -20 * y]);
  return (
    <>
      <svg viewBox="-60 -45 120 90" aria-hidden="true">
        {[0, 1, 2].map((group) => (
          <path key={group} d={markerPath(0, placed(group), 2.2)} fill={series(group)} />
        ))}
      </svg>
      {SETS[set].name}
    </>
  );
}

export function PointsForm({ setup, onChange }: { setup: Setup; onChange(setup: Setup): void }): JSX.Element {
  const { task, points } = setup;
  const tiles = useMemo(
    () => Object.fromEntries(setsFor(task).map((set) => [set, <Tile key={set} set={set} />])),
    [task],
  );
  const generate = (changes: Partial<Setup>): void => onChange({ ...setup, ...changes, points: undefined });
  return (
    <section>
      <h2>Points</h2>
      <Segmented
        label="Generated set"
        look="tiles"
        choices={tiles}
        value={points ? '' : setup.set}
        onChange={(set) => generate({ set })}
      />
      {/* These would throw away points that were placed by hand. */}
      <fieldset disabled={points !== undefined}>
        <Slider label="Points" {...RANGES.rows} value={setup.rows} onChange={(rows) => generate({ rows })} />
        <Slider label="Noise" {...RANGES.noise} value={setup.noise} onChange={(noise) => generate({ noise })} />
        {task === 'semi-supervised' && (
          <Slider label="Labels" {...RANGES.labels} value={setup.labels} onChange={(labels) => generate({ labels })} />
        )}
      </fieldset>
      <div class="buttons">
        <button type="button" onClick={() => generate({ seed: setup.seed + 1 })}>
          New sample
        </button>
        <button type="button" onClick={() => onChange({ ...setup, points: [] })}>
          Clear
        </button>
      </div>
    </section>
  );
}
