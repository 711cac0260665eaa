import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const { packageManager } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const NOT_SOURCE = /^(node_modules|dist|results|\..*)$|\.(generated\.ts|test\.ts|md)$/;
const windows = process.platform === 'win32';
const env = {
  ...process.env,
  PATH: [join(root, 'tooling/config/node_modules/.bin'), process.env.PATH].join(delimiter),
  TURBO_TELEMETRY_DISABLED: '1',
  TURBO_NO_UPDATE_NOTIFIER: '1',
  TURBO_GLOBAL_WARNING_DISABLED: '1',
  TWINFOLD_BOOTSTRAP: '1',
  // Set by `npm install --global git+…`, and not meant for the installs made here.
  npm_config_global: 'false',
  npm_config_location: 'project',
};

function run(command, args, options) {
  const { status, error } = spawnSync(command, args, { cwd: root, env, stdio: 'inherit', ...options });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

export const node = (args, cwd = root) => run(process.execPath, args, { cwd });
export const tool = (name, args) => run(name, args, { shell: windows });

// Set-up prints to standard error, which keeps a command's own output clean.
const pnpm = (...args) => run('npx', ['--yes', packageManager, ...args], { shell: windows, stdio: ['ignore', 2, 2] });

function sourcesIn(directory) {
  if (!existsSync(directory)) return [];
  return readdirSync(directory, { withFileTypes: true })
    .filter(({ name }) => !NOT_SOURCE.test(name))
    .flatMap((entry) => (entry.isDirectory() ? sourcesIn(join(directory, entry.name)) : [join(directory, entry.name)]));
}

function whenChanged(name, files, action) {
  const stampFile = join(root, 'node_modules', `.twinfold-${name}`);
  const stamp = createHash('sha1')
    .update(files.map((file) => `${file} ${statSync(file).mtimeMs}`).join('\n'))
    .digest('hex');
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;
  action();
  writeFileSync(stampFile, stamp);
}

const lockFile = join(root, 'pnpm-lock.yaml');

export function install() {
  whenChanged('installed', [lockFile], () =>
    pnpm('install', '--frozen-lockfile', '--prod=false', '--config.confirmModulesPurge=false'),
  );
}

export function build() {
  install();
  const sources = ['packages', 'apps', 'tooling'].flatMap((parent) => sourcesIn(join(root, parent)));
  whenChanged('built', [lockFile, ...sources], () => pnpm('exec', 'turbo', 'run', 'build'));
}
