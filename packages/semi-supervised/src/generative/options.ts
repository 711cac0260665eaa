import { type OptionsOf, option } from '@twinfold/estimator';
import * as v from 'valibot';

const wholeFrom = (least: number): v.GenericSchema<number> => v.pipe(v.number(), v.integer(), v.minValue(least));

export const emOptions = {
  unlabeledWeight: option.number(
    'Weight of an unlabelled row. A wrong model can lose by them, so always compare with 0.',
    { atLeast: 0, default: 1, grid: [0, 0.01, 0.1, 1] },
  ),
  componentsPerClass: option.other(
    'Mixture components of each class.',
    v.union([wholeFrom(1), v.array(wholeFrom(1))]),
    {
      expects: 'a whole number from 1, or a list of them in the order of the classes',
      default: 1,
      grid: [1, 2, 5, 10],
    },
  ),
  smoothing: option.positive('Pseudo-count of every prior.', { default: 1, grid: [0.1, 1] }),
  annealStart: option.positive('First inverse temperature of deterministic annealing; 1 turns it off.', {
    atMost: 1,
    default: 1,
  }),
  annealRate: option.number('Growth of the inverse temperature per step.', { above: 1, default: 1.01 }),
  rematch: option.boolean('After annealing, repair which component stands for which class.', { default: true }),
  init: option.other('The component that each row starts in.', v.array(v.nullable(wholeFrom(0))), {
    expects: 'a list with a component number or null for each row',
    derived: 'the labelled rows alone',
  }),
  tolerance: option.positive('Gain in the objective, per row, at which EM stops.', { default: 1e-6 }),
  maxIterations: option.integer('Cap on the EM steps.', { atLeast: 1, default: 500 }),
};

export type EmOptions = OptionsOf<typeof emOptions>;

export const EM_CITATION = 'Nigam, McCallum and Mitchell, "Semi-supervised text classification using EM", 2006';
