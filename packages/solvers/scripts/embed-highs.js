// Writes HiGHS as one module for browsers. The package's own loader imports Node's modules and fetches a separate file,
// which would make every user configure a bundler, whether or not they solve a linear program.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';

const folder = dirname(createRequire(import.meta.url).resolve('highs'));
const read = (name) => readFileSync(join(folder, name));

function replaced(text, pattern, replacement) {
  const result = text.replaceAll(pattern, replacement);
  if (result === text) throw new Error(`The loader of highs no longer contains ${pattern}.`);
  return result;
}

const loader = [
  [/ENVIRONMENT_IS_NODE=[^;]+;/g, 'ENVIRONMENT_IS_NODE=false;'],
  [/(await import|require)\("node:\w+"\)/g, 'undefined'],
  ['new URL("highs.wasm",import.meta.url).href', '"highs.wasm"'],
  ['import.meta.url', '""'],
  ['export default ', 'const instantiate = '],
].reduce((text, [pattern, replacement]) => replaced(text, pattern, replacement), read('highs.mjs').toString());

writeFileSync(
  new URL('../dist/lp/highs-embedded.js', import.meta.url),
  `/*! highs-js and HiGHS (https://highs.dev)\n${read('../LICENSE')}*/\n${loader}
export default async function load() {
  const packed = Uint8Array.from(atob('${gzipSync(read('highs.wasm')).toString('base64')}'), (letter) => letter.charCodeAt(0));
  const bytes = new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'));
  const compiled = await WebAssembly.compile(await new Response(bytes).arrayBuffer());
  return new Promise((resolve, reject) => {
    const instantiateWasm = (imports, done) => WebAssembly.instantiate(compiled, imports).then(done, reject);
    instantiate({ instantiateWasm }).then(resolve, reject);
  });
}
`,
);
