import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { packages, root } from './workspace.ts';

const entryOf = (directory: string): string => join(directory, 'src/index.ts');

/** An entry point only re-exports, so its text is enough. */
function namesIn(file: string): string[] {
  const text = readFileSync(file, 'utf8');
  const listed = [...text.matchAll(/^export (type )?\{([^}]*)\}/gm)].flatMap(([, allTypes, list]) =>
    list
      .split(',')
      .map((entry) => entry.trim())
      .filter(Boolean)
      .map((entry) => `${entry.split(' ').pop()}${allTypes || entry.startsWith('type ') ? ' (type)' : ''}`),
  );
  const starred = [...text.matchAll(/^export \* from '(.*)'/gm)].flatMap(([, source]) => {
    const other = packages.find(({ name }) => name === source);
    return namesIn(other ? entryOf(other.directory) : join(dirname(file), source));
  });
  return [...new Set([...listed, ...starred])];
}

/** Each package's list of what its main entry point exports, by its path in the repository. */
export function publicNameLists(): [string, string][] {
  return packages
    .filter(({ directory }) => existsSync(entryOf(directory)))
    .map(({ directory }) => [
      relative(root, join(directory, 'public-names.txt')),
      `${namesIn(entryOf(directory)).sort().join('\n')}\n`,
    ]);
}
