import { fileURLToPath } from 'node:url';
import headers from './headers.json' with { type: 'json' };

const { 'Content-Security-Policy': policy, ...otherHeaders } = headers;

/** A static host sends no policy, so the built page carries it. The development server could not work under it. */
const policyInPage = {
  name: 'policy-in-page',
  apply: 'build',
  transformIndexHtml: () => [{ tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: policy } }],
};

export default {
  base: './',
  plugins: [policyInPage],
  resolve: { alias: { '#examples': fileURLToPath(new URL('../../examples/data', import.meta.url)) } },
  server: { headers: otherHeaders },
  worker: { format: 'es' },
  build: {
    assetsInlineLimit: 0,
    modulePreload: false,
    reportCompressedSize: false,
    license: { fileName: 'licenses.md' },
  },
};
