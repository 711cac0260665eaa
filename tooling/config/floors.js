// Fails on an import that runs against the floors of docs/architecture.md.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';

const FLOORS = [
  ['core'],
  ['linalg'],
  ['kernels'],
  ['data'],
  ['solvers', 'graphs'],
  ['estimator'],
  ['selection'],
  ['classification', 'regression', 'clustering', 'embedding'],
  ['semi-supervised'],
  ['twinfold'],
  ['charts'],
  ['studio'],
  ['cli'],
];
const IMPORT = /(?:\bfrom|\bimport)\s*\(?\s*['"]([^'"\s]+)['"]/g;

const floorOf = (folder) => FLOORS.findIndex((floor) => floor.includes(folder));
const manifestOf = (directory) => JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8'));
const subfolders = (parent) => (existsSync(parent) ? readdirSync(parent) : []);

const workspace = ['packages', 'apps']
  .flatMap((parent) => subfolders(parent).map((folder) => ({ parent, folder, directory: join(parent, folder) })))
  .filter(({ directory }) => existsSync(join(directory, 'package.json')))
  .map((member) => ({ ...member, manifest: manifestOf(member.directory) }));

function objection(member, file, specifier) {
  if (specifier.startsWith('.')) {
    const leaves = relative(member.directory, resolve(dirname(file), specifier)).startsWith('..');
    return leaves ? 'reaches outside its package' : undefined;
  }
  if (isBuiltin(specifier)) return member.parent === 'packages' ? 'does not exist in a browser' : undefined;
  const [, name, subpath] = specifier.match(/^((?:@[^/]+\/)?[^/]+)(.*)$/);
  const target = workspace.find(({ manifest }) => manifest.name === name);
  if (!target) return name.startsWith('@twinfold/') ? 'is tooling' : undefined;
  if (floorOf(target.folder) >= floorOf(member.folder)) return 'is not on a lower floor';
  return target.manifest.exports?.[`.${subpath}`] ? undefined : 'is not an entry point';
}

function faultsOf(member) {
  if (floorOf(member.folder) < 0) return [`${member.directory} has no floor`];
  const sources = join(member.directory, 'src');
  return readdirSync(sources, { recursive: true })
    .filter((name) => /\.tsx?$/.test(name) && !name.endsWith('.test.ts'))
    .map((name) => join(sources, name))
    .flatMap((file) =>
      [...readFileSync(file, 'utf8').matchAll(IMPORT)].flatMap(([, specifier]) => {
        const reason = objection(member, file, specifier);
        return reason ? [`${file}: '${specifier}' ${reason}`] : [];
      }),
    );
}

const faults = workspace.flatMap(faultsOf);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
