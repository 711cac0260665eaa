import type { AnyMatrix } from '@twinfold/linalg';
import * as v from 'valibot';

/** What a grid's values are multiples of, where that depends on the data. */
export interface GridUnit {
  readonly name: string;
  of(X: AnyMatrix): number;
}

interface Range {
  readonly above?: number;
  readonly atLeast?: number;
  readonly below?: number;
  readonly atMost?: number;
}

/** Where an option's value comes from when the user gives none. Exactly one of the three is set. */
interface Fallback<Value> {
  readonly default?: Value;
  /** The name of an earlier option. */
  readonly sameAs?: string;
  /** In words, how the fit works the value out; it then receives `undefined`. */
  readonly derived?: string;
}

interface Tuning<Value> {
  /** The values that a search tries. */
  readonly grid?: readonly Value[];
  readonly gridUnit?: GridUnit;
  /** An option that sets the same thing: where it is given, this one is not searched. */
  readonly replacedBy?: string;
}

/** An option declared as data: checks, help, forms and search grids are all made from it. */
export interface Option<Value = unknown, Resolved = Value> extends Range, Fallback<Value>, Tuning<Value> {
  readonly kind: 'number' | 'integer' | 'boolean' | 'choice' | 'other';
  readonly description: string;
  /** The admissible values, in words. */
  readonly expects: string;
  /** The values of a choice, or the words that a number option takes besides numbers. */
  readonly choices?: readonly string[];
  readonly accepts: (value: unknown) => boolean;
  /** Carries the type alone; never set. */
  readonly resolved?: { value: Resolved };
}

type Settings<Value> = Fallback<Value> & Tuning<Value>;
type Built<Value, Given> = Option<Value, Given extends { derived: string } ? Value | undefined : Value>;
type NumberSettings = Settings<number | string> & Range & { readonly choices?: readonly string[] };
type NumberValue<Given> = number | (Given extends { choices: readonly (infer Word)[] } ? Word : never);

const checker =
  (schema: v.GenericSchema) =>
  (value: unknown): boolean =>
    v.is(schema, value);
const quoted = (words: readonly string[]): string => words.map((word) => `"${word}"`).join(', ');

function numeric<Given extends NumberSettings>(
  kind: 'number' | 'integer',
  description: string,
  settings: Given,
): Built<NumberValue<Given>, Given> {
  const { above = -Infinity, atLeast = -Infinity, below = Infinity, atMost = Infinity, choices = [] } = settings;
  const limits = Object.entries({ above, 'at least': atLeast, below, 'at most': atMost })
    .filter(([, limit]) => Number.isFinite(limit))
    .map(([words, limit]) => ` ${words} ${limit}`);
  const inRange = v.check((value: number) => value > above && value >= atLeast && value < below && value <= atMost);
  const number = kind === 'integer' ? v.pipe(v.number(), v.safeInteger(), inRange) : v.pipe(v.number(), inRange);
  const expects = `a ${kind === 'integer' ? 'whole ' : ''}number${limits.join(' and')}${choices.length > 0 ? `, or ${quoted(choices)}` : ''}`;
  return { ...settings, kind, description, expects, accepts: checker(v.union([number, v.picklist(choices)])) } as Built<
    NumberValue<Given>,
    Given
  >;
}

/** Builders of options. */
export const option = {
  number<const Given extends NumberSettings>(description: string, settings: Given): Built<NumberValue<Given>, Given> {
    return numeric('number', description, settings);
  },

  positive<const Given extends NumberSettings>(description: string, settings: Given): Built<NumberValue<Given>, Given> {
    return numeric<Given>('number', description, { above: 0, ...settings });
  },

  integer<const Given extends NumberSettings>(description: string, settings: Given): Built<NumberValue<Given>, Given> {
    return numeric('integer', description, settings);
  },

  boolean<const Given extends Settings<boolean>>(description: string, settings: Given): Built<boolean, Given> {
    return { ...settings, kind: 'boolean', description, expects: 'true or false', accepts: checker(v.boolean()) };
  },

  choice<const Value extends string, const Given extends Settings<NoInfer<Value>>>(
    description: string,
    choices: readonly Value[],
    settings: Given,
  ): Built<Value, Given> {
    return {
      ...settings,
      kind: 'choice',
      description,
      choices,
      expects: `one of ${quoted(choices)}`,
      accepts: checker(v.picklist(choices)),
    };
  },

  /** Any other JSON value: `expects` says in words what `schema` accepts. */
  other<Value, const Given extends Settings<NoInfer<Value>> & { expects: string; choices?: readonly string[] }>(
    description: string,
    schema: v.GenericSchema<Value>,
    settings: Given,
  ): Built<Value, Given> {
    return { ...settings, kind: 'other', description, accepts: checker(schema) };
  },
};
