import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const MAIN = fileURLToPath(new URL('../dist/main.js', import.meta.url));

export const example = (name) => fileURLToPath(new URL(`../../../examples/data/${name}.csv`, import.meta.url));

/** The built command, run in a folder of its own. */
export function sandbox() {
  const folder = mkdtempSync(join(tmpdir(), 'twinfold-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const run = (args, { node = [], ...options } = {}) =>
    spawnSync(process.execPath, [...node, MAIN, ...args], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      ...options,
    });
  return {
    folder,
    run,
    json(args, options) {
      const { stdout, stderr, status } = run([...args, '--json'], options);
      if (status !== 0) throw new Error(stderr);
      return JSON.parse(stdout);
    },
    read: (name) => readFileSync(join(folder, name), 'utf8'),
    write(name, contents) {
      writeFileSync(join(folder, name), contents);
      return name;
    },
  };
}
