import { TwinfoldError } from '@twinfold/core';
import type { OutputColumn } from '@twinfold/data';
import { labelSpeller } from '@twinfold/data/internal';
import type { PredictFlags } from '../commands/predict.ts';
import { readModel, readQueryTable } from '../io/model.ts';
import { startSession } from '../io/session.ts';
import { checkTableOutputs, writeTableResult } from '../io/table-result.ts';
import { matrixColumns } from '../print/columns.ts';

export async function runPredict(modelFile: string, file: string, flags: PredictFlags): Promise<void> {
  const session = startSession(flags);
  checkTableOutputs(flags, [modelFile, file]);
  const model = await readModel(modelFile);
  if (flags.probabilities && !model.probabilities) {
    throw new TwinfoldError(
      'unsupported',
      'This model has no probabilities. They come with the classifiers that `twinfold train` saves.',
    );
  }
  const table = await readQueryTable(file, model, flags, session, true);
  const settings = { warn: session.warn, dateOrder: flags.dateOrder };

  const predictions = model.model.predict ? model.predict(table, settings) : undefined;
  const coordinates = predictions ? undefined : model.transform?.(table, settings);
  const probabilities = flags.probabilities ? model.probabilities?.(table, settings) : undefined;
  const bounds = model.bounds?.(table, settings);
  const spell = labelSpeller(model.preprocessing.target);
  const columns: OutputColumn[] = [
    ...(predictions ? [{ name: 'prediction', cell: (row: number) => spell(predictions[row]) }] : []),
    ...matrixColumns(bounds, (j) => ['lower', 'upper'][j]),
    ...matrixColumns(probabilities, (j) => `probability_${spell(model.classes?.[j] ?? j)}`),
    ...matrixColumns(coordinates, (j) => `component${j + 1}`),
  ];
  const lists = (): object =>
    Object.fromEntries(
      Object.entries({ probabilities, bounds, coordinates }).map(([name, matrix]) => [name, matrix?.to2DArray()]),
    );
  await writeTableResult(flags, session, {
    table,
    columns,
    json: () => ({ predictions, classes: model.classes, ...lists() }),
  });
}
