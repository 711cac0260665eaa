// Joins a package's compiled modules into dist/node. Node spends longer finding and linking hundreds of small files than a
// small fit takes. Bundlers get the separate modules, through the `module` condition, so that they can drop what is unused.
import { readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));

rmSync('dist/node', { recursive: true, force: true });
await build({
  entryPoints: Object.values(exports).map((entry) => entry.module),
  outbase: 'dist',
  outdir: 'dist/node',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  charset: 'utf8',
  packages: 'external',
  external: ['#*'],
  alias: { 'ml-matrix': fileURLToPath(new URL('lazy-ml-matrix.js', import.meta.url)) },
  logLevel: 'warning',
});
