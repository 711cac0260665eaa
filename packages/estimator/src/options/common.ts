// The options that mean the same in every method. Override a default by spreading: { ...kernelOptions.kernel, default: 'linear' }.
import { type Basis, scaleGamma } from '@twinfold/kernels';
import * as v from 'valibot';
import { option } from './option.ts';

const wholeFrom = (least: number): v.GenericSchema<number> => v.pipe(v.number(), v.safeInteger(), v.minValue(least));

const seedOption = option.integer('Seed of every random choice.', { default: 0 });

export const kernelOptions = {
  kernel: option.choice('x·z, exp(−gamma‖x − z‖²) or (gamma·x·z + coef0)^degree.', ['linear', 'rbf', 'polynomial'], {
    default: 'rbf',
  }),
  gamma: option.positive('Kernel coefficient, as in LIBSVM; "scale" is 1/(columns · variance of X).', {
    choices: ['scale'],
    default: 'scale',
    grid: [0.25, 1, 4],
    gridUnit: { name: 'scale', of: scaleGamma },
  }),
  degree: option.integer('Degree of the polynomial kernel.', { atLeast: 1, atMost: 100, default: 3 }),
  coef0: option.number('Constant of the polynomial kernel.', { default: 0 }),
};

const basisSchema: v.GenericSchema<Basis> = v.union([
  v.literal('full'),
  wholeFrom(1),
  v.pipe(v.array(wholeFrom(0)), v.nonEmpty()),
]);

export const basisOption = option.other(
  'The rows that span a kernel model: all, a seeded sample of this many, or these.',
  basisSchema,
  {
    expects: '"full", a row count or a list of row indices',
    choices: ['full'],
    default: 'full',
  },
);

export const multiclassOption = option.choice(
  'With more than two classes: a fit per pair, or per class against the rest.',
  ['ovo', 'ovr'],
  { default: 'ovo' },
);

export const distanceOption = option.choice(
  'What a plane’s value is divided by: 1, the norm of its coefficients, or its norm in feature space.',
  ['residual', 'coefficient', 'feature'],
  { default: 'residual' },
);

export const boxQpOptions = {
  solver: option.choice('Algorithm for the dual box QP.', ['auto', 'dcd', 'clipdcd', 'interior-point', 'admm'], {
    default: 'auto',
  }),
  tolerance: option.positive('Largest projected gradient at which the solver stops.', { default: 1e-3 }),
  maxIterations: option.integer('Cap on the solver’s passes over its variables.', { atLeast: 1, default: 10000 }),
};

export const smoOptions = {
  tolerance: option.positive('Gap at which SMO stops.', { default: 1e-3 }),
  maxIterations: option.integer('Cap on SMO’s pair steps.', {
    atLeast: 1,
    derived: '10⁷, or 100 per variable if that is more',
  }),
};

export const lpOptions = {
  tolerance: option.positive('Largest infeasibility at which the simplex method stops.', { default: 1e-7 }),
  maxIterations: option.integer('Cap on the simplex method’s pivots.', { atLeast: 1, default: 1e7 }),
};

/** Every method has these, unless it declares its own. */
export const universalOptions = {
  seed: seedOption,
  solver: option.choice('This method has one algorithm.', ['auto'], { default: 'auto' }),
};
