// What `npm install git+…` gets: the command with all that it needs, since its packages may not be on a registry.
import { join } from 'node:path';
import { installFrom, packAll, root } from './workspace.ts';

installFrom(
  packAll(join(root, 'tarballs')),
  '@twinfold/cli',
  join(root, 'bundle'),
  '--omit=optional',
  '--ignore-scripts',
);
