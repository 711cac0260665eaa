import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { accuracy, OnlineManifoldLearner } from 'twinfold';
import type { Case, Contender } from '../case.ts';
import { COMMAND, runNode, scratchFile } from '../command.ts';
import { fitting, labelsOf } from '../contenders.ts';
import { fewLabels, gaussians, realTable } from '../data.ts';

/** The same 10,000 rows come round again and again, so that the stream itself takes no memory. */
const streaming = (name: string, batches: number): Contender => ({
  name,
  repeats: 1,
  prepare: (data) => async () => {
    const y = labelsOf(data);
    const model = await new OnlineManifoldLearner().fit(data.X, y);
    for (let batch = 1; batch < batches; batch++) model.update(data.X, y);
    return () => ({ quality: 100 * accuracy(data.testY, model.predict(data.testX)) });
  },
});

const labelling: Contender = {
  name: 'Twinfold',
  repeats: 1,
  prepare({ X, y }) {
    const [input, output] = [scratchFile('table.csv'), scratchFile('labelled.csv')];
    const file = openSync(input, 'w');
    writeSync(file, `${Array.from(X.row(0), (_, j) => `x${j}`)},class\n`);
    for (const [row, label] of y.entries())
      writeSync(file, `${X.row(row).map((entry) => Math.round(1e4 * entry) / 1e4)},${label < 0 ? '' : label}\n`);
    closeSync(file);
    return async () => {
      const { megabytes } = await runNode([
        COMMAND,
        'label',
        input,
        '--method',
        'label-spreading',
        '--out',
        output,
        '--quiet',
      ]);
      return () => {
        const labels = readFileSync(output, 'latin1')
          .trim()
          .split('\n')
          .slice(1)
          .map((line) => Number(line.split(',')[X.columns]));
        return {
          megabytes,
          quality:
            100 *
            accuracy(
              y.map((_, row) => row % 2),
              labels,
            ),
        };
      };
    };
  },
};

export default [
  {
    id: 'label-spreading',
    work: '`label-spreading`, 40,000 × 32, 10 neighbours, graph included',
    data: () => fewLabels(gaussians(40_000, 32, { gap: 4 }), 400),
    ours: fitting('label-spreading'),
    peers: [{ name: 'scikit-learn LabelSpreading', python: 'label_spreading', reach: 4 }],
  },
  ...['lapsvm', 'laprls'].map((id) => ({
    id: `${id}-usps`,
    work: `\`${id}\`, the book's USPS, 100 labels`,
    data: async () => fewLabels(await realTable('ssl-book/usps', 0.1), 100),
    ours: fitting(id),
    peers: [
      {
        name: 'the same formulas in NumPy and LIBSVM',
        python: 'manifold',
        settings: { hinge: id === 'lapsvm' },
        reach: 1,
      },
    ],
  })),
  {
    id: 'laprls-linear',
    work: 'linear `laprls`, 200,000 × 32, graph included',
    data: () => fewLabels(gaussians(2e5, 32), 200),
    ours: { ...fitting('laprls', { kernel: 'linear' }), repeats: 1 },
    peers: [],
  },
  {
    id: 'momr',
    work: '`momr`, a stream of 1,000,000 × 16',
    data: () => fewLabels(gaussians(1e4, 16), 200),
    ours: streaming('Twinfold', 100),
    peers: [streaming('itself on 100,000 rows', 10)],
  },
  {
    id: 'label-million',
    work: '`twinfold label --method label-spreading`, 1,000,000 × 32, from CSV to CSV',
    data: () => fewLabels(gaussians(1e6, 32, { gap: 4 }), 2000),
    ours: labelling,
    peers: [],
    seconds: 300,
    megabytes: 3000,
  },
] satisfies Case[];
