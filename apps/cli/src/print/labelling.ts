import type { Table, Target } from '@twinfold/data';
import type { Labelling } from 'twinfold';
import type { Session } from '../io/session.ts';

const counted = (count: number): string => count.toLocaleString('en');

/** The signs that the wrong column, or the wrong file, was given. */
export function warnOfTarget({ header }: Table, { name, y }: Target, { warn }: Session): void {
  if (header.includes('confidence') && header.includes('inferred'))
    warn(
      'This looks like a table that label wrote, so its guesses would count as given labels. Add your answers to the original file, and label that.',
    );
  if (!y.includes(null))
    warn(`Column "${name}" has no blank cell to fill. If you meant another, name it with --target.`);
}

export function tellLabelling(
  result: Labelling,
  table: Table,
  graphFiles: readonly string[],
  { note, warn }: Session,
): void {
  const { method, inferred, tolerance, estimatedError, supervisedError, gain, testedRows, unreached, suggestions } =
    result;
  const filled = inferred.filter(Boolean).length;
  const how = method === 'auto-label' ? 'a blend of models' : method;
  note(`Filled ${counted(filled)} blank cells from ${counted(inferred.length - filled)} given ones, with ${how}.`);
  const weights = result.graphWeights?.map((weight, k) => `${graphFiles[k] ?? `view ${k + 1}`} ${weight.toFixed(2)}`);
  if (weights && weights.length > 1) note(`Weights of the graphs: ${weights.join(', ')}.`);
  const error = (value: number): string =>
    tolerance === undefined ? `${(100 * value).toFixed(1)}%` : `${Number(value.toPrecision(3))} (root mean square)`;
  if (estimatedError !== undefined)
    note(
      `Estimated error: ${error(estimatedError)}, on ${counted(testedRows)} given labels that were hidden for the test.`,
    );
  if (tolerance !== undefined)
    note(`Confidence is the chance that a value is within ${Number(tolerance.toPrecision(3))} of the truth.`);
  if (supervisedError !== undefined && filled > 0) {
    const alone = `From the labelled rows alone the estimated error is ${error(supervisedError)}.`;
    note(gain ? alone : `The unlabelled rows gave no gain. ${alone}`);
  }
  for (const warning of result.warnings) warn(warning);
  const listed = (rows: readonly number[]): string =>
    rows.map((row) => `row ${row + 1} (line ${table.lines[row]})`).join(', ');
  if (unreached.length > 0)
    warn(
      `Unreached rows have confidence 0: ${listed(unreached.slice(0, 5))}${unreached.length > 5 ? ` and ${counted(unreached.length - 5)} more` : ''}.`,
    );
  if (suggestions.length > 0) note(`Most worth labelling next: ${listed(suggestions)}.`);
}
