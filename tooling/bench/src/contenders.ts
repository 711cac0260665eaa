import { type AnyModel, accuracy, create } from 'twinfold';
import type { Contender, Data, Quality } from './case.ts';

export const labelsOf = ({ y }: Data): (number | null)[] => Array.from(y, (label) => (label < 0 ? null : label));

export function testAccuracy(model: AnyModel, { testX, testY }: Data): Quality {
  return { quality: 100 * accuracy(testY, model.predict?.(testX) ?? []), converged: model.report.converged };
}

/** Times one fit of ours. */
export function fitting(
  id: string,
  options: object = {},
  judge: (model: AnyModel, data: Data) => Quality = testAccuracy,
): Contender {
  return {
    name: 'Twinfold',
    prepare(data) {
      const y = labelsOf(data);
      return async () => {
        const model = await create(id, options).fit(data.X, y);
        return () => judge(model, data);
      };
    },
  };
}

/** scikit-learn's SVC, which is native LIBSVM. */
export const svc = (reach?: number, settings: object = {}): Contender => ({
  name: 'scikit-learn SVC',
  python: 'svc',
  settings,
  reach,
});
