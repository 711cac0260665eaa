import { TwinfoldError } from '@twinfold/core';

export function requireSize(subject: string, size: number, expected: number): void {
  if (size !== expected)
    throw new TwinfoldError('invalid-input', `${subject} has ${size} entries, but ${expected} are needed.`);
}
