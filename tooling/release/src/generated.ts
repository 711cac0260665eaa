// Writes the generated files (--write), or else fails if any is stale.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { publicNameLists } from './public-names.ts';
import { referencePages } from './reference.ts';
import { root } from './workspace.ts';

for (const [name, text] of [...referencePages(), ...publicNameLists()]) {
  const path = join(root, name);
  const before = existsSync(path) ? readFileSync(path, 'utf8') : '';
  if (before === text) continue;
  const [old, fresh] = [before, text].map((version) => new Set(version.split('\n')));
  const changes = [
    ...[...old].filter((line) => !fresh.has(line)).map((line) => `- ${line}`),
    ...[...fresh].filter((line) => !old.has(line)).map((line) => `+ ${line}`),
  ];
  if (process.argv.includes('--write')) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } else {
    console.error(
      `${name} is stale. If these changes are meant, run \`npm run docs\`.\n${changes.slice(0, 20).join('\n')}`,
    );
    process.exitCode = 1;
  }
}
