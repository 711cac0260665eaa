import { TwinfoldError } from '@twinfold/core';
import { defineSemiSupervised } from '@twinfold/estimator';
import { adoptLabels, baseOf, committeeShape, wrapperOptions } from './adopt.ts';

/** The co-training of Blum and Mitchell (1998): a classifier per view, each labelling rows for the others. */
export class CoTraining extends defineSemiSupervised({
  id: 'co-training',
  name: 'Co-training',
  summary:
    'A classifier for each view of the rows, each labelling rows for the others. The views must each suffice, and be about independent given the class; halving one table’s columns does not make such views.',
  problem:
    'Each round, fit the base on every view, and adopt each view’s surest guesses unless another view nominates the row differently. Scores are the views’ mean.',
  cost: 'About eleven fits of the base per view.',
  citation: 'Blum and Mitchell, "Combining labeled and unlabeled data with co-training", 1998',
  departures: [
    'There is no random pool of candidates, so the result is deterministic; and scores are averaged, not multiplied, since they need not be probabilities.',
  ],
  side: { views: 'required' },
  options: wrapperOptions,
  checkOptions: baseOf,
  shape: committeeShape,
  fit(data, options, context) {
    const { views = [] } = data.side;
    if (views.length < 2 || views.some(({ length }) => length === 0))
      throw new TwinfoldError('invalid-input', 'co-training needs two or more views, none of them empty.');
    return adoptLabels(
      data,
      views.map((columns) => Int32Array.from(columns)),
      options,
      context,
    );
  },
}) {}
