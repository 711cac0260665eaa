import { printable } from '../print/terminal.ts';

const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** The arguments as a POSIX shell takes them. The queue is left out: it may hold a password, and changes no result. */
export function commandLine(args: readonly string[]): string {
  const kept = args.filter((word, k) => !/^--queue(=|$)/.test(word) && args[k - 1] !== '--queue');
  return ['twinfold', ...kept.map(printable).map(quoted)].join(' ');
}
