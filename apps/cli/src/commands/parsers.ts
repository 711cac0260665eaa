import { InvalidArgumentError } from 'commander';

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number${least > -Infinity ? `, at least ${least}` : ''}.`);
  };
}

export function positiveNumber(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

/** Comma-separated, and repeatable. Double quotes keep a comma within a name. */
export function list(text: string, earlier: readonly string[] = []): string[] {
  return [
    ...earlier,
    ...Array.from(text.matchAll(/\s*"([^"]*)"\s*|[^,]+/g), ([bare, quoted]) => quoted ?? bare.trim()),
  ];
}

export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** A number, true, false or JSON as such, and anything else as text. */
export function parseValue(text: string): unknown {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Collects repeated `name=…` flags into an object. */
export function assignments<Value>(
  parse: (text: string) => Value,
): (text: string, earlier?: Record<string, Value>) => Record<string, Value> {
  return (text, earlier = {}) => {
    const [, name, value] = text.match(/^([^=]+)=(.*)$/s) ?? [];
    if (!name) throw new InvalidArgumentError('Write it as name=value.');
    return { ...earlier, [name.trim()]: parse(value) };
  };
}
