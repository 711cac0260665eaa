import { Random } from '@twinfold/core';

const LABELLED_ROWS = 12;

const wine = async (): Promise<string> => (await import('#examples/wine.csv?raw')).default;

async function partlyLabelledWine(): Promise<string> {
  const [header, ...rows] = (await wine()).trim().split('\n');
  const kept = new Random(1).sample(rows.length, LABELLED_ROWS);
  return [header, ...rows.map((row, i) => (kept.includes(i) ? row : row.replace(/[^,]*$/, ''))), ''].join('\n');
}

export const SAMPLES: { title: string; name: string; text(): Promise<string> }[] = [
  { title: 'Wines, labelled', name: 'wine.csv', text: wine },
  { title: `Wines, with only ${LABELLED_ROWS} labels`, name: 'wine-few-labels.csv', text: partlyLabelledWine },
];
