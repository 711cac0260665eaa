import { type Shape, stored } from '@twinfold/estimator';
import { type AnyMatrix, DenseMatrix } from '@twinfold/linalg';
import * as v from 'valibot';
import { softmaxRows } from '../core/probabilities.ts';

/** Components are numbered class by class. */
export interface Mixture<Components> {
  /** Each component's class. */
  owners: Int32Array;
  logPriors: Float64Array;
  components: Components;
}

/** Rows × classes, from log(prior × density) for each component, which is overwritten. */
export function classPosteriors(joint: DenseMatrix, owners: Int32Array): DenseMatrix {
  softmaxRows(joint);
  const posteriors = new DenseMatrix(joint.rows, owners[owners.length - 1] + 1);
  for (let i = 0; i < joint.rows; i++)
    for (let j = 0; j < owners.length; j++) posteriors.data[i * posteriors.columns + owners[j]] += joint.get(i, j);
  return posteriors;
}

export function mixtureShape<Components>(
  components: v.GenericSchema<unknown, Components>,
  logDensities: (components: Components, query: AnyMatrix) => DenseMatrix,
): Shape<Mixture<Components>> {
  return {
    schema: v.object({ owners: stored.int32, logPriors: stored.float64, components }) as v.GenericSchema<
      unknown,
      Mixture<Components>
    >,
    scores(mixture, query) {
      const joint = logDensities(mixture.components, query);
      for (let at = 0; at < joint.data.length; at++) joint.data[at] += mixture.logPriors[at % joint.columns];
      return classPosteriors(joint, mixture.owners);
    },
  };
}
