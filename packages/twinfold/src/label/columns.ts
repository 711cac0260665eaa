import type { OutputColumn, Target } from '@twinfold/data';
import { labelSpeller } from '@twinfold/data/internal';
import type { Label } from '@twinfold/estimator';
import type { Labelling } from './label.ts';

/** More digits than these of an inferred number would be noise. */
const DIGITS = 8;

/** What a labelling writes into its table. `target` is the column as the table has it: only its blanks are written. */
export function labelledColumns(target: Target, { labels, confidence, inferred }: Labelling): OutputColumn[] {
  const spell = labelSpeller(target);
  const shown = (row: number): Label =>
    target.task === 'regression' && inferred[row]
      ? Number(Number(labels[row]).toPrecision(DIGITS))
      : spell(labels[row]);
  return [
    { name: target.name, replaces: true, cell: (row) => (target.y[row] === null ? shown(row) : undefined) },
    { name: 'confidence', cell: (row) => Number(confidence[row].toFixed(4)) },
    { name: 'inferred', cell: (row) => String(inferred[row]) },
  ];
}
