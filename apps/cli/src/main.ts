#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { addEvaluate } from './commands/evaluate.ts';
import { addMethods } from './commands/methods.ts';
import { addPredict } from './commands/predict.ts';
import { addTrain } from './commands/train.ts';
import { exitOn, watchProcess } from './io/exit.ts';

// The files of `commands/` only declare flags. Each loads its work from `run/` when called, so that --help is instant.
const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const program = new Command('twinfold')
  .description('Twin SVMs, plane-based clustering and semi-supervised learning, from files.')
  .version(version)
  .exitOverride()
  .showHelpAfterError('Add --help to see the usage.');
for (const add of [addTrain, addPredict, addEvaluate, addMethods]) add(program);

watchProcess();
await program.parseAsync().catch(exitOn);
