// The root's npm scripts. Needs only Node and npm: it installs and builds first, when that is due.
import { join } from 'node:path';
import { build, install, node, root, tool } from './workspace.js';

const EXAMPLE = ['train', join(root, 'examples/data/wdbc.csv')];
const callerDirectory = process.env.INIT_CWD ?? process.cwd();

const program = (path, args) => node([join(root, path), ...args], callerDirectory);

const release = (script, ...args) => node([`tooling/release/dist/${script}.js`, ...args]);

// npm marks the install with which it prepares a git dependency. Any other `prepare`, such as pnpm's, has nothing to do.
const installingFromGit = '_PACOTE_NO_PREPARE_' in process.env && !process.env.TWINFOLD_BOOTSTRAP;

const tasks = {
  build: [build],
  start: [build, (args) => program('apps/cli/dist/main.js', args.length > 0 ? args : EXAMPLE)],
  test: [build, (args) => tool('vitest', ['run', ...args])],
  lint: [install, () => tool('biome', ['ci', '--error-on-warnings']), () => node(['tooling/config/floors.js'])],
  format: [install, () => tool('biome', ['check', '--write'])],
  typecheck: [build, () => tool('tsc', [])],
  bench: [build, (args) => program('tooling/bench/dist/main.js', args)],
  growth: [build, (args) => program('tooling/bench/dist/growth.js', args)],
  reproduce: [build, (args) => program('tooling/reproduce/dist/main.js', args)],
  docs: [build, () => release('generated', '--write')],
  check: [
    build,
    () => tool('knip', []),
    ...['generated', 'samples', 'installs'].map((script) => () => release(script)),
  ],
  tarballs: [build, (args) => release('tarballs', ...args)],
  prepare: installingFromGit ? [build, () => release('bundle')] : [],
  changeset: [install, (args) => tool('changeset', args)],
};

const [task, ...args] = process.argv.slice(2);
for (const step of tasks[task]) step(args);
