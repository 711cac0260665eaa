import { TwinfoldError } from '@twinfold/core';
import { findColumn } from '@twinfold/data';
import { columnNamed } from '@twinfold/data/internal';
import { assess } from 'twinfold';
import type { EvaluateFlags } from '../commands/evaluate.ts';
import { readModel, readQueryTable } from '../io/model.ts';
import { checkOutputs } from '../io/output.ts';
import { startSession } from '../io/session.ts';
import { assessmentLines } from '../print/assessment.ts';
import { writeReport } from '../report/write.ts';

export async function runEvaluate(modelFile: string, file: string, flags: EvaluateFlags): Promise<void> {
  const session = startSession(flags);
  checkOutputs([flags.report], [modelFile, file]);
  const model = await readModel(modelFile);
  const { target } = model.preprocessing;
  if (!target)
    throw new TwinfoldError(
      'unsupported',
      `A model of ${model.method} has no target to be scored on. To score clusters, use cluster --truth.`,
    );
  const table = await readQueryTable(file, model, flags, session);
  const predictions = model.test(table, { target: flags.target, dateOrder: flags.dateOrder, warn: session.warn });
  const assessment = assess(target.task, predictions);
  for (const warning of assessment.warnings) session.warn(warning);
  await writeReport(flags, session, ({ evaluationFindings, boundsFigures }) => {
    // The predictions leave out the rows with a blank target, which the bounds do not.
    const column = flags.target === undefined ? columnNamed(table, target.name) : findColumn(table, flags.target);
    const truth = column
      ? Array.from(column.numbers, (value) => (Number.isNaN(value) ? null : value))
      : predictions.truth;
    return evaluationFindings(model, assessment, predictions, boundsFigures(model, table, truth, 'the rows'));
  });
  await session.finish({ method: model.method, ...assessment }, () => [
    '',
    ...assessmentLines(assessment, model.method),
  ]);
}
