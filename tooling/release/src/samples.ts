// Runs the programs of examples/, every `js` block of the docs, and the `twinfold` commands of their `sh` blocks.
// The studio never exits, and is left to installs.ts.
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { packages, root, run } from './workspace.ts';

const filesIn = (folder: string, ending: string): string[] =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith(ending))
    .map((name) => join(root, folder, name));
const pages = [
  ...filesIn('.', '.md'),
  ...filesIn('docs', '.md'),
  ...packages.map(({ directory }) => join(directory, 'README.md')),
];

const folder = mkdtempSync(join(tmpdir(), 'twinfold-samples-'));
symlinkSync(join(root, 'examples/node_modules'), join(folder, 'node_modules'));
cpSync(join(root, 'examples/data'), join(folder, 'examples/data'), { recursive: true });
let [passed, failed] = [0, 0];

function attempt(source: string, command: string, args: string[]): void {
  try {
    run(command, args, folder);
    passed++;
  } catch (error) {
    console.error(`A sample of ${relative(root, source)} failed.\n${(error as Error).message}`);
    failed++;
  }
}

for (const program of filesIn('examples', '.js')) attempt(program, process.execPath, [program]);
for (const page of pages) {
  if (!existsSync(page)) throw new Error(`${relative(root, page)} is missing.`);
  for (const [, language, code] of readFileSync(page, 'utf8').matchAll(/^```(js|ts|sh)\n(.*?)^```/gms)) {
    if (language !== 'sh') {
      writeFileSync(join(folder, 'sample.mjs'), code);
      attempt(page, process.execPath, ['sample.mjs']);
    }
    for (const [, words] of language === 'sh'
      ? code.matchAll(/^(?:twinfold|npm start(?: --silent)? --) (?!studio)(.*)$/gm)
      : []) {
      attempt(page, 'sh', ['-c', `"$0" "$1" ${words}`, process.execPath, join(root, 'apps/cli/dist/main.js')]);
    }
  }
}
rmSync(folder, { recursive: true });
console.log(`samples: ${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
