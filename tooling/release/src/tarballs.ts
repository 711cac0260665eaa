import { join } from 'node:path';
import { packAll, root } from './workspace.ts';

console.log([...packAll(join(root, 'tarballs'), process.argv[2]).values()].join('\n'));
