import { option } from '@twinfold/estimator';

/** `multiclass` with the pairwise rule of Abe's machines. */
export const fuzzyMulticlassOption = option.choice(
  'With more than two classes: a fit per pair, scored by each class’s least margin or by votes; or per class against the rest.',
  ['fuzzy', 'ovo', 'ovr'],
  { default: 'fuzzy' },
);
