import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';

interface Field<Value> {
  label: string;
  value: Value;
  onChange(value: Value): void;
}

/** Radio buttons that look like one control. `choices` gives what to show for each value. */
export function Segmented<Value extends string>({
  label,
  choices,
  value,
  onChange,
  look = 'segmented',
}: Field<Value> & {
  choices: Readonly<Partial<Record<Value, ComponentChildren>>>;
  look?: 'segmented' | 'tiles';
}): JSX.Element {
  const name = useId();
  return (
    <div class={look} role="radiogroup" aria-label={label}>
      {(Object.keys(choices) as Value[]).map((choice) => (
        <label key={choice}>
          <input type="radio" name={name} checked={choice === value} onChange={() => onChange(choice)} />
          {choices[choice]}
        </label>
      ))}
    </div>
  );
}

export function Select({
  label,
  choices,
  value,
  onChange,
  hint,
}: Field<string> & { choices: readonly (readonly [value: string, text: string])[]; hint?: string }): JSX.Element {
  const id = useId();
  return (
    <div class="field" title={hint}>
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
        {choices.map(([choice, text]) => (
          <option key={choice} value={choice}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Slider({
  label,
  value,
  onChange,
  ...range
}: Field<number> & { min: number; max: number; step?: number }): JSX.Element {
  const id = useId();
  return (
    <div class="field slider">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="range"
        {...range}
        value={value}
        onInput={({ currentTarget }) => onChange(currentTarget.valueAsNumber)}
      />
      <span class="reading">{value}</span>
    </div>
  );
}

export function Check({ label, value, onChange }: Field<boolean>): JSX.Element {
  return (
    <label class="check">
      <input type="checkbox" checked={value} onChange={({ currentTarget }) => onChange(currentTarget.checked)} />
      {label}
    </label>
  );
}
