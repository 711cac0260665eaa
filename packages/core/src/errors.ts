/** Why a call was refused. Codes are stable; messages may be reworded. */
export type ErrorCode =
  | 'invalid-input'
  | 'invalid-option'
  | 'invalid-file'
  | 'invalid-model'
  | 'unknown-method'
  | 'unsupported'
  | 'too-large'
  | 'numerical-failure'
  | 'cancelled';

/** Every refusal of the library. The message names the option, row or column at fault, and the remedy. */
export class TwinfoldError extends Error {
  override readonly name = 'TwinfoldError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** A value as an error message shows it: quoted if text, and short. */
export function describeValue(value: unknown): string {
  let text: string;
  try {
    text = typeof value === 'string' || typeof value === 'object' ? JSON.stringify(value) : String(value);
  } catch {
    text = 'an object';
  }
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** " Did you mean …?" if a known name is a slip of the finger away, else nothing. */
export function suggestName(name: string, known: Iterable<string>): string {
  let best = '';
  let least = Math.max(2, name.length / 3);
  for (const candidate of known) {
    const distance = editDistance(name.slice(0, 100).toLowerCase(), candidate.slice(0, 100).toLowerCase());
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best && ` Did you mean "${best}"?`;
}

function editDistance(from: string, to: string): number {
  let previous = Array.from({ length: to.length + 1 }, (_, j) => j);
  for (let i = 0; i < from.length; i++) {
    const current = [i + 1];
    for (let j = 0; j < to.length; j++) {
      current.push(Math.min(current[j] + 1, previous[j + 1] + 1, previous[j] + (from[i] === to[j] ? 0 : 1)));
    }
    previous = current;
  }
  return previous[to.length];
}
