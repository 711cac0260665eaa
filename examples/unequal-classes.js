// One row in ten is an 8. Tuning for balanced accuracy keeps the model from ignoring them.
import { createReadStream } from 'node:fs';
import { datasetOf, readTable, train } from 'twinfold';

const { columns } = await readTable(createReadStream(new URL('data/digits.csv', import.meta.url)));
const rows = Array.from({ length: 600 }, (_, row) => columns.map(({ numbers }) => numbers[row]));
const dataset = datasetOf(rows.map((cells) => [...cells.slice(0, -1), cells.at(-1) === 8 ? 'eight' : 'other']));

for (const method of ['tsvm', 'eftsvm-cil']) {
  const { metrics } = await train(dataset, { method, options: { kernel: 'linear' }, metric: 'balancedAccuracy' });
  console.log(method, { accuracy: metrics.accuracy, balancedAccuracy: metrics.balancedAccuracy });
}
