import { TwinfoldError } from '@twinfold/core';
import { assess } from 'twinfold';
import type { EvaluateFlags } from '../commands/evaluate.ts';
import { readModel, readQueryTable } from '../io/input.ts';
import { startSession } from '../io/session.ts';
import { assessmentLines } from '../print/assessment.ts';

export async function runEvaluate(modelFile: string, file: string, flags: EvaluateFlags): Promise<void> {
  const session = startSession(flags);
  const model = await readModel(modelFile);
  const { target } = model.preprocessing;
  if (!target)
    throw new TwinfoldError(
      'unsupported',
      `A model of ${model.method} has no target to be scored on. To score clusters, use cluster --truth.`,
    );
  const table = await readQueryTable(file, model, flags, session);
  const assessment = assess(
    target.task,
    model.test(table, { target: flags.target, dateOrder: flags.dateOrder, warn: session.warn }),
  );
  for (const warning of assessment.warnings) session.warn(warning);
  await session.finish({ method: model.method, ...assessment }, () => [
    '',
    ...assessmentLines(assessment, model.method),
  ]);
}
