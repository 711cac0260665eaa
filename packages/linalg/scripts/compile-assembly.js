// Compiles assembly/*.ts into one WebAssembly module, and embeds it, with its types, in a TypeScript file.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const entries = readdirSync('assembly')
  .filter((name) => name.endsWith('.ts'))
  .map((name) => `assembly/${name}`);
const flags =
  '-O3 --noAssert --runtime stub --use abort= --enable simd,threads --importMemory --noExportMemory --sharedMemory --initialMemory 1 --maximumMemory 65536';

let binary;
const { error } = await asc.main([...entries, ...flags.split(' '), '--outFile', 'routines.wasm'], {
  stderr: process.stderr,
  // A decorator on a function is not TypeScript, which Biome reads these files as; so it is written as a comment.
  readFile: (name) => (existsSync(name) ? readFileSync(name, 'utf8').replaceAll('// @inline', '@inline') : null),
  writeFile: (_name, contents) => {
    binary = contents;
  },
});
if (error) process.exit(1);

const signatures = entries
  .flatMap((entry) => [...readFileSync(entry, 'utf8').matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm)])
  .map(([, name, parameters, result]) => {
    const typed = [...parameters.matchAll(/(\w+): /g)].map(([, parameter]) => `${parameter}: number`);
    return `  ${name}(${typed.join(', ')}): ${result === 'void' ? 'void' : 'number'};`;
  });

writeFileSync(
  'src/simd/binary.generated.ts',
  `export interface Routines {\n${signatures.join('\n')}\n}\n\nexport const BINARY: string = '${Buffer.from(binary).toString('base64')}';\n`,
);
