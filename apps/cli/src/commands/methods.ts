import type { Command } from 'commander';
import { type CommonFlags, withCommonFlags } from './flags.ts';

export function addMethods(program: Command): void {
  const command = program
    .command('methods')
    .description('list the methods, or describe one and its options')
    .argument('[id]')
    .action(async (id: string | undefined, flags: CommonFlags) =>
      (await import('../run/methods.ts')).runMethods(id, flags),
    );
  withCommonFlags(command);
}
