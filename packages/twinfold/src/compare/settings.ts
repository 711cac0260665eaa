import { describeValue, TwinfoldError } from '@twinfold/core';
import { findMetric } from '@twinfold/selection/internal';
import { describeMethod } from '../catalog.ts';
import { type Dataset, targetOf } from '../pipeline/dataset.ts';
import type { CompareOptions, Comparison } from './compare.ts';

function refuse(message: string): never {
  throw new TwinfoldError('invalid-option', message);
}

/** The one metric by which these methods can be compared on these data sets. */
export function commonMetric(
  datasets: readonly { name: string; dataset: Dataset }[],
  { methods, metric, labels }: CompareOptions,
): Comparison['metric'] {
  if (datasets.length === 0 || methods.length === 0 || new Set(methods).size < methods.length)
    refuse('A comparison needs a data set, and each of its methods listed once.');
  const { task } = targetOf(datasets[0].dataset);
  const odd = datasets.find(({ dataset }) => targetOf(dataset).task !== task);
  if (odd)
    refuse(`${datasets[0].name} is read for ${task}, but ${odd.name} is not. Compare them apart, or set --task.`);
  const clusterers = methods.filter((id) => describeMethod(id).task === 'clustering');
  if (clusterers.length === methods.length) {
    if ((metric ?? 'ari') !== 'ari' || labels !== undefined || task === 'regression')
      refuse('Clusterers are scored by ARI against a column of classes; they take neither --metric nor --labels.');
    return 'ari';
  }
  for (const { id, task: own } of methods.map(describeMethod)) {
    if (own === 'semi-supervised' && labels === undefined)
      refuse(`${id} is semi-supervised. Say how many rows keep their label, as in --labels 20.`);
    if (own !== 'semi-supervised' && own !== task)
      refuse(`${id} does ${own}, and cannot be compared on targets read for ${task}.`);
  }
  return findMetric(task, metric);
}

/** For each method, the entries that are meant for it. */
export function shareOut<Value>(
  entries: Readonly<Record<string, Value>>,
  methods: readonly string[],
): Record<string, Value>[] {
  const shares = methods.map((): Record<string, Value> => ({}));
  for (const [key, value] of Object.entries(entries)) {
    const [name, id] = key.split('.').reverse();
    const takers = methods.filter(
      (method) => (id ?? method) === method && Object.hasOwn(describeMethod(method).options, name),
    );
    if (takers.length === 0) refuse(`None of the methods compared has the option ${describeValue(key)}.`);
    for (const method of takers) shares[methods.indexOf(method)][name] = value;
  }
  return shares;
}
