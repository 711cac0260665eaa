import { errorOnRest, fixedPerClass, meanOfDraws } from '../drawn-labels.ts';
import { figureRows, independently, type Reproduction } from '../reproduction.ts';
import { officialError } from '../ssl-book/official-error.ts';
import { LabelFreeCache, loadSet, type SetName } from '../ssl-book/sets.ts';
import { loadTable } from '../tables.ts';

type Setting = [id: string, options: object];

const PER_CLASS = ['1', '3', '10'];
const BOOK_TASKS = ['Digit1, 10 labels', 'USPS, 100 labels', 'COIL, 100 labels'];
const SELECTIONS = ['random', 'greedy', 'smart'];

const HARMONIC: Setting = ['label-propagation', { classMass: false }];
const WITH_MASS: Setting = ['label-propagation', { classMass: true }];
const POISSON: Setting = ['poisson-learning', {}];

async function digitsAccuracy(trials: number): Promise<(setting: Setting, perClass: number) => Promise<number>> {
  const [digits, cache] = [await loadTable('digits', 'none'), new LabelFreeCache()];
  return async ([id, options], perClass) =>
    100 -
    (await meanOfDraws(trials, (trial) =>
      errorOnRest(id, options, digits, fixedPerClass(digits, perClass, trial), { cache }),
    ));
}

export default {
  citation:
    'Bengio, Delalleau and Le Roux, "Label propagation and quadratic criterion" and "Large-scale algorithms", 2006; Calder, Cook, Thorpe and Slepčev, "Poisson learning", 2020',
  experiments: [
    {
      measure: 'Accuracy on the unlabelled rows, %, by labels a class',
      protocol:
        'The book’s own runs are in [the benchmark](ssl-benchmark.md). Raw digits and the default graph, on the same twenty trials as the independent run.',
      verdict:
        'All agree with the independent run. Poisson learning beats plain propagation at one label a class, only ties with `classMass`, and loses from three on.',
      async run() {
        const accuracy = await digitsAccuracy(20);
        return figureRows<Setting>(
          [
            ['`label-propagation`, no classMass', HARMONIC, independently(PER_CLASS, [84.4, 93.3, 97.2])],
            ['`label-propagation`', WITH_MASS, independently(PER_CLASS, [90.2, 94.4, 97.4])],
            [
              '`label-spreading`, alpha 0.9',
              ['label-spreading', { alpha: 0.9 }],
              independently(PER_CLASS, [88.2, 93.7, 97.2]),
            ],
            [
              '`label-spreading`, alpha 0.99',
              ['label-spreading', { alpha: 0.99 }],
              independently(PER_CLASS, [88.6, 93.7, 96.5]),
            ],
            [
              '`quadratic-criterion`, no classMass',
              ['quadratic-criterion', { classMass: false }],
              independently(PER_CLASS, [86.2, 92.6, 96.5]),
            ],
            ['`quadratic-criterion`', ['quadratic-criterion', {}], independently(PER_CLASS, [89.9, 93.5, 96.6])],
            ['`poisson-learning`', POISSON, independently(PER_CLASS, [89.8, 92.4, 96.1])],
          ],
          (setting, perClass) => accuracy(setting, Number(perClass)),
        );
      },
    },
    {
      measure: 'Accuracy on the unlabelled rows, %',
      protocol:
        'The default graph on the book’s twelve official splits, whose labels are not in the classes’ proportions.',
      verdict:
        'Poisson learning gains where few labels come in the wrong proportions (Digit1), and fails on unequal classes (USPS) and on a graph in several parts (COIL).',
      run: () =>
        figureRows<Setting>(
          [
            ['`label-propagation`, no classMass', HARMONIC, independently(BOOK_TASKS, [77.2, 89.1, 79.7])],
            ['`label-propagation`', WITH_MASS, independently(BOOK_TASKS, [73, 90.7, 79.7])],
            ['`poisson-learning`', POISSON, independently(BOOK_TASKS, [91.4, 70, 58.2])],
          ],
          async ([id, options], task) => {
            const [name, labels] = task.split(', ');
            return (
              100 - (await officialError(id, options, await loadSet(name as SetName), Number.parseInt(labels, 10)))
            );
          },
        ),
    },
    {
      measure: 'Accuracy of `subset-propagation`, %, by selection',
      protocol: 'Raw digits with 3 labels a class and a basis of 200, on the first ten of those trials.',
      verdict:
        'The chapter’s large lead of a chosen subset over a random one does not show. A few links do better than its dense form.',
      async run() {
        const accuracy = await digitsAccuracy(10);
        return figureRows(
          [
            ['5 links a row', 5, independently(SELECTIONS, [90.5, 91.3, 91.4])],
            ['the chapter’s dense form', 230, independently(SELECTIONS, [87.6, 88.2, 86.8])],
          ],
          (neighbors, selection) => accuracy(['subset-propagation', { basis: 200, neighbors, selection }], 3),
        );
      },
    },
  ],
} satisfies Reproduction;
