#!/usr/bin/env node
import { Command } from 'commander';
import { addCluster } from './commands/cluster.ts';
import { addCompare } from './commands/compare.ts';
import { addEmbed } from './commands/embed.ts';
import { addEvaluate } from './commands/evaluate.ts';
import { addLabel } from './commands/label.ts';
import { addMethods } from './commands/methods.ts';
import { addPredict } from './commands/predict.ts';
import { addSegment } from './commands/segment.ts';
import { addStudio } from './commands/studio.ts';
import { addTrain } from './commands/train.ts';
import { addWorker } from './commands/worker.ts';
import { exitOn, watchProcess } from './io/exit.ts';
import { printable } from './print/terminal.ts';
import { VERSION } from './version.ts';

// The files of `commands/` only declare flags. Each loads its work from `run/` when called, so that --help is instant.
const program = new Command('twinfold')
  .description('Twin SVMs, plane-based clustering and semi-supervised learning, from files.')
  .version(VERSION)
  .configureOutput({ outputError: (text, write) => write(text.split('\n').map(printable).join('\n')) })
  .exitOverride()
  .showHelpAfterError('Add --help to see the usage.');
for (const add of [
  addTrain,
  addPredict,
  addEvaluate,
  addLabel,
  addCluster,
  addEmbed,
  addSegment,
  addCompare,
  addMethods,
  addStudio,
  addWorker,
])
  add(program);

watchProcess();
await program.parseAsync().catch(exitOn);
