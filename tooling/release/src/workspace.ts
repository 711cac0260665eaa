import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../../..', import.meta.url));

export interface Package {
  name: string;
  directory: string;
  dependencies: string[];
}

const readJson = <Value>(path: string): Value => JSON.parse(readFileSync(path, 'utf8'));

/** The packages that are published. */
export const packages: Package[] = ['packages', 'apps']
  .flatMap((parent) => readdirSync(join(root, parent)).map((folder) => join(root, parent, folder)))
  .filter((directory) => existsSync(join(directory, 'package.json')))
  .flatMap((directory) => {
    const manifest = readJson<{ name: string; private?: boolean; dependencies?: object }>(
      join(directory, 'package.json'),
    );
    return manifest.private
      ? []
      : [{ name: manifest.name, directory, dependencies: Object.keys(manifest.dependencies ?? {}) }];
  });

/** Returns what the command prints; if it fails, the error carries that. */
export function run(command: string, args: string[], cwd: string): string {
  return execFileSync(command, args, {
    cwd,
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 2 ** 28,
    timeout: 20 * 60_000,
    shell: process.platform === 'win32',
  });
}

/** Packs every package, or `only` and what it needs, into an emptied folder, and returns each one's tarball. */
export function packAll(folder: string, only?: string): Map<string, string> {
  const names = only === undefined ? packages.map(({ name }) => name) : withDependencies(only);
  if (names.length === 0) throw new Error(`There is no package ${only}. Name one such as @twinfold/clustering.`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const { packageManager } = readJson<{ packageManager: string }>(join(root, 'package.json'));
  const filters = names.flatMap((name) => ['--filter', name]);
  run('npx', ['--yes', packageManager, ...filters, 'pack', '--out', join(folder, '%s.tgz')], root);
  return new Map(names.map((name) => [name, join(folder, `${name.replace('@', '').replace('/', '-')}.tgz`)]));
}

/** A package and those of ours that it needs, at any depth. */
function withDependencies(name: string): string[] {
  const found = packages.find((other) => other.name === name);
  return found ? [...new Set([name, ...found.dependencies.flatMap(withDependencies)])] : [];
}

/** Installs a package into a folder with plain npm, from tarballs. */
export function installFrom(tarballs: Map<string, string>, name: string, folder: string, ...flags: string[]): void {
  mkdirSync(folder, { recursive: true });
  const files = withDependencies(name).map((needed) => tarballs.get(needed) as string);
  run(
    'npm',
    ['install', '--prefix', folder, '--prefer-offline', '--no-audit', '--no-fund', ...flags, ...files],
    folder,
  );
}
