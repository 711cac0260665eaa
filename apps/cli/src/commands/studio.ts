import { type Command, InvalidArgumentError } from 'commander';

export interface StudioFlags {
  port?: number;
}

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0 to 65535.');
}

export function addStudio(program: Command): void {
  program
    .command('studio')
    .description('serve the playground and the table tools to a browser on this machine')
    .option('--port <n>', 'default 7430, or a free one if that is taken; 0 for any', port)
    .action(async (flags: StudioFlags) => (await import('../run/studio.ts')).runStudio(flags));
}
