// Stands in for ml-matrix in dist/node. Loading it costs a quarter of a small job, and most never ask for a `Matrix`.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

const lazyClass = (name) =>
  new Proxy(class {}, {
    construct: (_, args) => new (require('ml-matrix')[name])(...args),
    get: (_, key) => require('ml-matrix')[name][key],
  });

export const Matrix = lazyClass('Matrix');
export const SingularValueDecomposition = lazyClass('SingularValueDecomposition');
