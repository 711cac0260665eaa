import { sum, TwinfoldError } from '@twinfold/core';
import { type Basis, chooseBasis, type KernelOptions, resolveKernel } from '@twinfold/kernels';
import type { Label } from '../input/labels.ts';
import { multiclassOption } from '../options/common.ts';
import type { OptionSchema } from '../options/resolve.ts';
import { type ClassifierClass, type ClassifierDeclaration, defineClassifier } from '../tasks/classifier.ts';
import type { FitFunction, OptionsOf } from '../tasks/define.ts';
import { BinaryProblem, type WholeProblem } from './problem.ts';
import { type BinaryShape, multiclassShape } from './shape.ts';
import { pairings, type Strategy } from './strategies.ts';

/** Beyond this, the labels are surely measurements or ids, and the pairs would never end. */
const MOST_CLASSES = 1000;

type WithMulticlass<Schema> = Schema & Omit<{ multiclass: typeof multiclassOption }, keyof Schema>;

/** With two classes, the fit's own details. With more, those of each two-class problem, and any `objective` summed. */
export type MulticlassDetails<Details> = Partial<Details> & {
  subproblems?: (Details & { positive: Label; negative?: Label })[];
};

export interface BinaryDeclaration<Schema, Part, State, Details, Extras>
  extends Omit<ClassifierDeclaration<Schema, State, MulticlassDetails<Details>, Extras>, 'shape' | 'fit'> {
  readonly shape: BinaryShape<Part, State>;
  readonly fit: FitFunction<BinaryProblem, WithMulticlass<Schema>, { part: NoInfer<Part>; details?: Details }>;
}

interface SharedOptions extends Partial<KernelOptions> {
  basis?: Basis;
  multiclass: Strategy;
  seed: number;
}

/** Declares a two-class method. It gains the option `multiclass`, and with it any number of classes. */
export function defineBinaryClassifier<
  Schema extends OptionSchema,
  Part,
  State,
  Details = object,
  Extras extends object = object,
>(
  declaration: BinaryDeclaration<Schema, Part, State, Details, Extras>,
): ClassifierClass<WithMulticlass<Schema>, MulticlassDetails<Details>, Extras> {
  const estimator: unknown = defineClassifier<Schema, State, MulticlassDetails<Details>, Extras>({
    ...declaration,
    options: { ...declaration.options, multiclass: declaration.options.multiclass ?? multiclassOption },
    shape: multiclassShape(declaration.shape),
    async fit(data, options, context) {
      const { X, classes } = data;
      if (classes.length > MOST_CLASSES) {
        throw new TwinfoldError(
          'too-large',
          `y has ${classes.length} classes; the limit is ${MOST_CLASSES}. If it is a measurement, use a regression method.`,
        );
      }
      const { kernel = 'linear', basis = 'full', multiclass, seed, ...rest } = options as unknown as SharedOptions;
      const whole: WholeProblem = {
        ...data,
        kernel: resolveKernel({ ...rest, kernel }, X),
        basis: kernel === 'linear' ? undefined : chooseBasis(basis, X.rows, seed),
        cache: context.cache,
      };
      const pairs = pairings(classes.length, multiclass);
      const fits: { part: Part; details?: Details }[] = [];
      for (const [k, pair] of pairs.entries()) {
        const problem = new BinaryProblem(whole, ...pair);
        const monitor = context.monitor.part(k / pairs.length, (k + 1) / pairs.length);
        await monitor.checkpoint(0);
        fits.push(
          await declaration.fit(problem, options as OptionsOf<WithMulticlass<Schema>>, {
            ...context,
            monitor,
            cache: context.cache.scope(problem.key),
          }),
        );
      }
      const state = declaration.shape.join(
        fits.map(({ part }) => part),
        whole,
      );
      if (fits.length === 1 || !fits[0].details)
        return { state, details: fits[0].details as MulticlassDetails<Details> };
      const subproblems = pairs.map(([positive, negative], k) => ({
        positive: classes[positive],
        negative: classes[negative ?? -1],
        ...(fits[k].details as Details),
      }));
      const objectives = subproblems.map((details) => (details as { objective?: number }).objective ?? NaN);
      const objective = Number.isNaN(objectives[0]) ? undefined : sum(objectives);
      return { state, details: { objective, subproblems } as unknown as MulticlassDetails<Details> };
    },
  });
  return estimator as ClassifierClass<WithMulticlass<Schema>, MulticlassDetails<Details>, Extras>;
}
