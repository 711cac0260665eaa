import { type Point, Scene, short, svgAddress } from '@twinfold/charts/internal';
import type { JSX } from 'preact';
import { useCallback } from 'preact/hooks';
import { OptionsForm } from '../controls/options-form.tsx';
import { useLatest } from '../engine/use-latest.ts';
import type { MethodInfo } from '../worker/catalog.ts';
import type { FittedScene, Sample } from '../worker/scene.ts';
import { Key } from './key.tsx';
import type { Choice } from './setup.ts';
import { Stage } from './stage.tsx';
import { useSpread } from './use-spread.ts';

interface PanelProps {
  methods: MethodInfo[];
  choice: Choice;
  samples: Sample[];
  curve: boolean;
  onPaint(at: Point): void;
  onChange(choice: Choice): void;
}

/** These say what is wanted of any method, so they outlast a change of method. */
const CARRIED_OVER = ['kernel', 'gamma', 'clusters', 'init'];

export function Panel({ methods, choice, samples, curve, onPaint, onChange }: PanelProps): JSX.Element {
  const method = methods.find(({ id }) => id === choice.method) as MethodInfo;
  const written = JSON.stringify(choice);
  const { result, error, busy } = useLatest<FittedScene>(
    useCallback((worker) => worker.fitScene({ ...JSON.parse(written), samples, curve }), [written, samples, curve]),
  );
  const bare = { dots: samples.map(({ at, group, hidden }) => ({ at, group: hidden ? undefined : group })) };
  const [scene, replay] = useSpread(result?.scene ?? bare, result?.hops);

  const switchTo = (id: string): void => {
    const schema = methods.find((other) => other.id === id)?.options ?? {};
    const suits = (name: string, value: unknown): boolean =>
      name in schema && (typeof value !== 'string' || schema[name].choices?.includes(String(value)) === true);
    onChange({
      method: id,
      options: Object.fromEntries(
        Object.entries(choice.options).filter(([name, value]) => CARRIED_OVER.includes(name) && suits(name, value)),
      ),
    });
  };
  const save = ({ currentTarget }: Event): void => {
    (currentTarget as HTMLAnchorElement).href = svgAddress(<Scene title={method.name} {...scene} />);
  };

  return (
    <section class="card panel" aria-label={method.name} aria-busy={busy}>
      <header>
        <select aria-label="Method" value={method.id} onChange={({ currentTarget }) => switchTo(currentTarget.value)}>
          {methods.map(({ id, name }) => (
            <option key={id} value={id}>{`${id} · ${name}`}</option>
          ))}
        </select>
        <a class="save" href="./" download={`${method.id}.svg`} aria-label="Download the picture as SVG" onClick={save}>
          ↓ SVG
        </a>
      </header>
      <div class="picture">
        <Stage title={method.name} scene={scene} onPaint={onPaint} />
        {samples.length === 0 ? (
          <p class="overlay quiet">Click here to add points.</p>
        ) : (
          error && (
            <p class="overlay error" role="alert">
              {error}
            </p>
          )
        )}
        {result?.hops && (
          <button
            type="button"
            class="replay"
            title="Shows each point’s label in order of its distance, along the graph, from a given one"
            onClick={replay}
          >
            Replay the spread
          </button>
        )}
        <Key scene={result?.scene ?? bare} />
      </div>
      <div class="about">
        <dl class="readings">
          {[
            ...(result?.stats ?? []),
            { name: 'Fitted in', value: result ? `${short(Math.max(1, Math.round(result.milliseconds)))} ms` : '–' },
          ].map(({ name, value }) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
        <OptionsForm
          key={method.id}
          method={method}
          options={choice.options}
          onChange={(options) => onChange({ ...choice, options })}
        />
        {result?.warnings.map((warning) => (
          <p key={warning} class="notice">
            {warning}
          </p>
        ))}
        <p class="quiet citation">
          {method.summary} <cite>{method.citation}.</cite>
        </p>
      </div>
    </section>
  );
}
