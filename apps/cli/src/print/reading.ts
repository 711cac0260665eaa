import type { Table } from '@twinfold/data';
import type { Dataset } from 'twinfold';

const count = (number: number, noun: string): string =>
  `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;

export function describeTable(name: string, table: Table): string {
  const sparse = table.sparse ? ` and ${count(table.sparse.columns, 'sparse feature')}` : '';
  return `Read ${name}: ${count(table.rowCount, 'row')}, ${count(table.columns.length, 'column')}${sparse} (${table.notes.join('; ')}).`;
}

export function describeDataset({ target, features, notes }: Dataset): string {
  const nouns = { number: 'number column', date: 'date column', category: 'category column', text: 'text column' };
  const kinds = Object.entries(nouns).flatMap(([kind, noun]) => {
    const found = features.filter((feature) => feature.kind === kind).length;
    return found > 0 ? [count(found, noun)] : [];
  });
  if (features.some(({ kind }) => kind === 'sparse')) kinds.push('the sparse ones, unscaled');
  const gaps = features.reduce(
    (total, feature) => total + ('numbers' in feature ? feature.numbers.filter(Number.isNaN).length : 0),
    0,
  );
  const classes = new Set(target?.y.filter((label) => label !== null)).size;
  const aim = target
    ? `Target "${target.name}": ${target.task === 'regression' ? 'a number to predict' : `${classes} ${classes === 1 ? 'class' : 'classes'}`}. `
    : '';
  return `${aim}Features: ${[kinds.join(', ') || 'none', ...(gaps > 0 ? [`${count(gaps, 'gap')} filled with the mean`] : []), ...notes].join('; ')}.`;
}
