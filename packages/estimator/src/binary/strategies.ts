import { DenseMatrix } from '@twinfold/linalg';

/** How a two-class model speaks: by one signed value, positive for class +1, or by its distances to classes −1 and +1. */
export type Rule = 'signed' | 'nearest';

/** `fuzzy` is for signed models only. */
export type Strategy = 'ovo' | 'ovr' | 'fuzzy';

/** The class codes [positive, negative] of each two-class problem; without a negative, it is against the rest. */
export function pairings(classCount: number, strategy: Strategy): [number, number?][] {
  const codes = Array.from({ length: classCount }, (_, code) => code);
  if (strategy === 'ovr' && classCount > 2) return codes.map((code) => [code]);
  return codes.flatMap((negative) =>
    codes.slice(negative + 1).map((positive): [number, number] => [positive, negative]),
  );
}

/** Rows × classes, from the outputs of the two-class models in the order of `pairings`. */
export function combineOutputs(outputs: DenseMatrix, rule: Rule, classCount: number, strategy: Strategy): DenseMatrix {
  const fill = (score: (row: number, code: number) => number): DenseMatrix =>
    DenseMatrix.fromFunction(outputs.rows, classCount, score);
  if (classCount === 2)
    return fill((i, code) => (rule === 'signed' ? (2 * code - 1) * outputs.get(i, 0) : -outputs.get(i, code)));
  if (strategy === 'ovr')
    return fill((i, code) => (rule === 'signed' ? outputs.get(i, code) : -outputs.get(i, 2 * code + 1)));

  const scores = fill(() => (strategy === 'fuzzy' ? Infinity : 0));
  for (let i = 0; i < outputs.rows; i++) {
    const [row, output] = [scores.row(i), outputs.row(i)];
    for (let first = 0, pair = 0; first < classCount; first++) {
      for (let second = first + 1; second < classCount; second++, pair++) {
        if (strategy === 'fuzzy') {
          row[first] = Math.min(row[first], -output[pair]);
          row[second] = Math.min(row[second], output[pair]);
          continue;
        }
        const lead =
          rule === 'signed'
            ? -output[pair] / (1 + Math.abs(output[pair]))
            : nearnessLead(output[2 * pair], output[2 * pair + 1]);
        // A class's leads add up to less than a third of a vote, so they only break ties.
        const tieBreak = lead / (3 * (classCount - 1));
        row[first] += tieBreak + (lead >= 0 ? 1 : 0);
        row[second] += (lead >= 0 ? 0 : 1) - tieBreak;
      }
    }
  }
  return scores;
}

/** From −1 to 1; positive if the first is nearer. */
function nearnessLead(first: number, second: number): number {
  return first === second ? 0 : (second - first) / (first + second);
}
