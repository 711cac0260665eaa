import { createRequire } from 'node:module';
import { accuracy, Svm } from 'twinfold';
import type { Case, Contender } from '../case.ts';
import { fitting, svc } from '../contenders.ts';
import { gaussians, realTable } from '../data.ts';

const libsvmJs: Contender = {
  name: 'libsvm-js',
  reach: 5,
  prepare({ X, y, testX, testY }) {
    // Its asm.js build: the WebAssembly one does not load under Node 20.
    const Machine = createRequire(import.meta.url)('libsvm-js/asm');
    const [rows, labels] = [X.to2DArray(), Array.from(y)];
    return async () => {
      const machine = new Machine({ gamma: 1 / X.columns, quiet: true });
      machine.train(rows, labels);
      return () => ({ quality: 100 * accuracy(testY, machine.predict(testX.to2DArray())) });
    };
  },
};

const predicting: Contender = {
  name: 'Twinfold',
  async prepare({ X, y, testX, testY }) {
    const model = await new Svm().fit(X, y);
    return async () => {
      const predicted = model.predict(testX);
      return () => ({ quality: 100 * accuracy(testY, predicted) });
    };
  },
};

export default [
  {
    id: 'svm-overlap',
    work: 'RBF `svm` fit, 8,000 × 100, overlapping classes',
    data: () => gaussians(8000, 100, { gap: 1.5 }),
    ours: fitting('svm'),
    peers: [svc(4)],
  },
  ...['spambase', 'letter'].map((name) => ({
    id: `svm-${name}`,
    work: `RBF \`svm\` fit, ${name}`,
    data: () => realTable(name),
    ours: fitting('svm'),
    peers: [svc(2), libsvmJs],
  })),
  {
    id: 'svm-predict',
    work: 'RBF `svm` predict, 6,000 rows of letter',
    data: () => realTable('letter', 0.3),
    ours: predicting,
    peers: [{ name: 'scikit-learn SVC', python: 'svc_predict', reach: 8 }],
  },
] satisfies Case[];
