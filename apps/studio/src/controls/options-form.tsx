import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { MethodInfo, OptionInfo, Options } from '../worker/catalog.ts';
import { Select } from './fields.tsx';
import { effectiveValue, parseValue, trackOf, valueText } from './option-values.ts';

interface OptionProps {
  name: string;
  option: OptionInfo;
  given: unknown;
  effective: unknown;
  /** What to show while no value is given, if not the default. */
  open?: string;
  onChange(value: unknown): void;
}

function OptionField({ name, option, given, effective, open, onChange }: OptionProps): JSX.Element {
  const id = useId();
  // What is being typed must outlast the redraws that a running fit causes.
  const [draft, setDraft] = useState<string>();
  const hint = `${option.description}${option.derived ? ` By default ${option.derived}.` : ''} It takes ${option.expects}.`;
  // Some options take a list too, such as a start for each row, which nobody would type here.
  const mostlyWords = option.kind === 'other' && (option.choices?.length ?? 0) > 1;
  if (option.kind === 'choice' || option.kind === 'boolean' || mostlyWords) {
    const words = (option.choices ?? ['true', 'false']).map((word) => [word, word] as const);
    const unset = open ?? (option.derived && 'auto');
    const parse = (text: string): unknown => (option.kind === 'choice' ? text || undefined : parseValue(text));
    return (
      <Select
        label={name}
        hint={hint}
        choices={unset ? [['', unset], ...words] : words}
        value={valueText(unset ? given : effective)}
        onChange={(text) => onChange(parse(text))}
      />
    );
  }
  const track = option.kind === 'other' ? undefined : trackOf(option);
  return (
    <div class={track ? 'field slider' : 'field'} title={hint}>
      <label for={id}>{name}</label>
      {track && (
        <input
          type="range"
          aria-label={`${name} slider`}
          aria-valuetext={valueText(effective)}
          class={typeof (open ? given : effective) === 'number' ? undefined : 'unset'}
          min={track.min}
          max={track.max}
          step={track.step}
          value={track.toPosition(typeof effective === 'number' ? effective : 1)}
          onInput={({ currentTarget }) => onChange(stepped(track, currentTarget, effective))}
        />
      )}
      <input
        id={id}
        type="text"
        spellcheck={false}
        aria-description={hint}
        value={draft ?? valueText(given)}
        placeholder={open ?? (valueText(effective) || 'auto')}
        onInput={({ currentTarget }) => setDraft(currentTarget.value)}
        onChange={({ currentTarget }) => {
          setDraft(undefined);
          onChange(parseValue(currentTarget.value));
        }}
      />
    </div>
  );
}

/** The slider's value. Where rounding would undo an arrow key's step, it goes on to the next different value. */
function stepped(track: ReturnType<typeof trackOf>, { valueAsNumber }: HTMLInputElement, earlier: unknown): number {
  const step = valueAsNumber < track.toPosition(Number(earlier)) ? -track.step : track.step;
  let at = valueAsNumber;
  while (track.toValue(at) === earlier && at + step >= track.min && at + step <= track.max) at += step;
  return track.toValue(at);
}

const ALWAYS_SHOWN = ['kernel', 'clusters', 'init', 'variant', 'epsilon'];

interface FormProps {
  method: MethodInfo;
  options: Options;
  /** Whether a search will choose the options that are left blank. */
  tuned?: boolean;
  onChange(options: Options): void;
}

/** A form made from a method's declaration: first the options worth tuning, and the rest folded away. */
export function OptionsForm({ method: { options: schema }, options, tuned, onChange }: FormProps): JSX.Element {
  const kernel = effectiveValue(schema, options, 'kernel');
  const idle =
    kernel === undefined || kernel === 'polynomial'
      ? []
      : ['degree', 'coef0', ...(kernel === 'linear' ? ['gamma'] : [])];
  const names = Object.keys(schema)
    .filter(
      (name) =>
        name !== 'task' &&
        !idle.includes(name) &&
        !(schema[name].kind === 'choice' && schema[name].choices?.length === 1),
    )
    .sort((a, b) => Number(b === 'kernel') - Number(a === 'kernel'));
  const main = names.filter((name) => ALWAYS_SHOWN.includes(name) || schema[name].grid);
  const field = (name: string): JSX.Element => (
    <OptionField
      key={name}
      name={name}
      option={schema[name]}
      given={options[name]}
      effective={effectiveValue(schema, options, name)}
      open={tuned && (schema[name].grid || name === 'clusters') ? 'tuned' : undefined}
      onChange={(value) =>
        onChange(
          Object.fromEntries(Object.entries({ ...options, [name]: value }).filter(([, kept]) => kept !== undefined)),
        )
      }
    />
  );
  return (
    <div class="options">
      <div class="fields">{main.map(field)}</div>
      <details>
        <summary>More options</summary>
        <div class="fields">{names.filter((name) => !main.includes(name)).map(field)}</div>
        <button type="button" onClick={() => onChange({})}>
          Reset all options
        </button>
      </details>
    </div>
  );
}
