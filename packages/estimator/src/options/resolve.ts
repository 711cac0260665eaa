import { describeValue, TwinfoldError } from '@twinfold/core';
import { suggestName } from '@twinfold/core/internal';
import type { AnyMatrix } from '@twinfold/linalg';
import type { Option } from './option.ts';

export type OptionSchema = Readonly<Record<string, Option>>;

/** What a user may pass. */
export type GivenOptions<Schema> = {
  readonly [Name in keyof Schema]?: Schema[Name] extends Option<infer Value, unknown> ? Value : never;
};

/** What a fit receives: the defaults are filled in. */
export type ResolvedOptions<Schema> = {
  readonly [Name in keyof Schema]: Schema[Name] extends Option<unknown, infer Resolved> ? Resolved : never;
};

export type AnyOptions = Readonly<Record<string, unknown>>;

/** Checks the options of method `id`, copies them and fills in the defaults. */
export function resolveOptions(id: string, schema: OptionSchema, given: unknown = {}): AnyOptions {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new TwinfoldError('invalid-option', `The options of ${id} must be an object, not ${describeValue(given)}.`);
  }
  const names = Object.keys(schema);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new TwinfoldError(
      'invalid-option',
      `${id} has no option ${describeValue(unknown)}.${suggestName(unknown, names)} Its options are ${names.join(', ')}.`,
    );
  }
  const resolved: Record<string, unknown> = {};
  for (const [name, declared] of Object.entries(schema)) {
    const raw = (given as AnyOptions)[name];
    const value = ArrayBuffer.isView(raw) ? Array.from(raw as Int32Array) : raw;
    if (value !== undefined && !declared.accepts(value)) {
      throw new TwinfoldError(
        'invalid-option',
        `Option ${name} of ${id} must be ${declared.expects}, not ${describeValue(value)}.`,
      );
    }
    const chosen = value ?? (declared.sameAs ? resolved[declared.sameAs] : declared.default);
    if (chosen !== undefined) resolved[name] = structuredClone(chosen);
  }
  return Object.freeze(resolved);
}

const KERNEL_ONLY = ['gamma', 'degree', 'coef0', 'basis'];

/** The declared search grid on these rows, less the options that are fixed or that the fixed ones leave idle. */
export function declaredGrid(schema: OptionSchema, X: AnyMatrix, fixed: AnyOptions = {}): Record<string, unknown[]> {
  const linear = (fixed.kernel ?? schema.kernel?.default) === 'linear';
  const grid: Record<string, unknown[]> = {};
  for (const [name, declared] of Object.entries(schema)) {
    if (!declared.grid || fixed[name] !== undefined || (linear && KERNEL_ONLY.includes(name))) continue;
    if (declared.replacedBy && fixed[declared.replacedBy] !== undefined) continue;
    const unit = declared.gridUnit?.of(X);
    grid[name] = declared.grid.map((value) =>
      unit !== undefined && typeof value === 'number' ? Number((value * unit).toPrecision(3)) : value,
    );
  }
  return grid;
}
