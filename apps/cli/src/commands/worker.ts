import type { Command } from 'commander';
import { type CommonFlags, queueOption, withCommonFlags } from './flags.ts';
import { positiveNumber } from './parsers.ts';

export function addWorker(program: Command): void {
  const command = program
    .command('worker')
    .description('run the trials that `compare --queue` sends, until stopped')
    .addOption(queueOption('a redis:// URL').makeOptionMandatory())
    .option('--lock <seconds>', 'how long a silent worker keeps its trials', positiveNumber, 30)
    .action(async (flags: CommonFlags & { queue: string; lock: number }) => {
      const [{ serve }, { startSession }] = await Promise.all([
        import('../queue/worker.ts'),
        import('../io/session.ts'),
      ]);
      await serve(flags.queue, flags.lock, startSession(flags));
    });
  withCommonFlags(command);
}
