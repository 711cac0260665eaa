import { fileURLToPath } from 'node:url';

const source = (path) => fileURLToPath(new URL(path, import.meta.url));

export default {
  // Tests run on the sources, so an edit needs no rebuild.
  resolve: {
    alias: [
      { find: /^twinfold$/, replacement: source('packages/twinfold/src/index.ts') },
      { find: /^(?:@twinfold\/)?([a-z-]+)\/internal$/, replacement: `${source('packages')}/$1/src/internal.ts` },
      { find: '@twinfold/linalg/simd', replacement: source('packages/linalg/src/simd/index.ts') },
      { find: '@twinfold/testing', replacement: source('tooling/testing/src/index.ts') },
      { find: /^@twinfold\/([a-z-]+)$/, replacement: `${source('packages')}/$1/src/index.ts` },
    ],
  },
  test: {
    include: ['{packages,apps,tooling}/*/{src,test}/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    maxWorkers: '100%',
  },
};
