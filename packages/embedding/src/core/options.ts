import { TwinfoldError } from '@twinfold/core';
import { type Option, type OptionsOf, option } from '@twinfold/estimator';
import { graphOptions } from '@twinfold/estimator/internal';

export const componentsOption = option.integer('Dimension of the embedding.', { atLeast: 1, default: 2 });

export const spectralOptions = {
  components: componentsOption,
  tolerance: option.positive('Relative residual at which the iterative eigensolver stops.', { default: 1e-8 }),
  maxIterations: option.integer('Cap on the iterative eigensolver’s restarts.', { atLeast: 1, default: 500 }),
};

export type SpectralOptions = Pick<OptionsOf<typeof spectralOptions>, 'components' | 'seed'> &
  Partial<Pick<OptionsOf<typeof spectralOptions>, 'tolerance' | 'maxIterations'>>;

export const neighborsOption = (count: number, grid = [5, 8, 12, 20]): Option<number> => ({
  ...graphOptions.neighbors,
  default: count,
  grid,
});

export const ridgeOption = option.positive(
  'Regulariser of a row’s reconstruction weights, as a share of their Gram matrix’s trace.',
  { default: 1e-3 },
);

/** n points span at most n − 1 dimensions. */
export function requireComponents(components: number, rows: number, what = 'rows'): void {
  if (components < rows) return;
  throw new TwinfoldError(
    'invalid-option',
    `components is ${components}, but it must be less than the number of ${what}, ${rows}.`,
  );
}
