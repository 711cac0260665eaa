import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import headers from './headers.json' with { type: 'json' };

const local = (path) => fileURLToPath(new URL(path, import.meta.url));
const { 'Content-Security-Policy': policy, ...otherHeaders } = headers;

/** A static host sends no policy, so the built page carries it. The development server could not work under it. */
const policyInPage = {
  name: 'policy-in-page',
  apply: 'build',
  transformIndexHtml: () => [{ tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: policy } }],
};

/** Vite lists the licences of the page's dependencies, but not of the worker's.  */
const workerLicenses = {
  name: 'worker-licenses',
  generateBundle() {
    const folders = [...this.getModuleIds()].flatMap(
      (id) => id.match(/^[^\0]*\/node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
    );
    const notices = [...new Set(folders.sort())].flatMap((folder) =>
      readdirSync(folder)
        .filter((name) => /^licen[cs]e/i.test(name))
        .map((name) => `## ${folder.split(/node_modules./).at(-1)}\n\n${readFileSync(join(folder, name), 'utf8')}`),
    );
    this.emitFile({ type: 'asset', fileName: 'licenses-worker.md', source: notices.join('\n') });
  },
};

export default {
  base: './',
  plugins: [policyInPage],
  resolve: { alias: { '#examples': local('../../examples/data') } },
  server: { headers: otherHeaders },
  worker: { format: 'es', plugins: () => [workerLicenses] },
  build: {
    assetsInlineLimit: 0,
    modulePreload: false,
    reportCompressedSize: false,
    license: { fileName: 'licenses.md' },
  },
};
