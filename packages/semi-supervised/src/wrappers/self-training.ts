import { defineSemiSupervised } from '@twinfold/estimator';
import { adoptLabels, baseOf, committeeShape, wrapperOptions } from './adopt.ts';

/** Makes any classifier semi-supervised: it adopts its own surest predictions as labels, and refits. */
export class SelfTraining extends defineSemiSupervised({
  id: 'self-training',
  name: 'Self-training',
  summary:
    'Any classifier adopts its own surest predictions as labels, and refits. It helps where the base is already good and the classes well apart; it also reinforces its mistakes, so compare with the base alone.',
  problem:
    'Each round, fit the base on the labelled rows, and label the unlabelled ones whose best score leads the second by most.',
  cost: 'About eleven fits of the base, on more and more rows.',
  citation: 'Chapelle, Schölkopf and Zien, "Introduction to semi-supervised learning", 2006',
  departures: ['The book gives the idea but no algorithm: the lead, the batches and the tie rules are ours.'],
  options: wrapperOptions,
  checkOptions: baseOf,
  shape: committeeShape,
  fit: (data, options, context) => adoptLabels(data, [undefined], options, context),
}) {}
