import type { FeatureOptions, ReadOptions } from '@twinfold/data';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { assignments, list, parseValue, repeated, wholeNumber } from './parsers.ts';

export interface CommonFlags {
  seed?: number;
  threads?: number;
  json?: boolean;
  quiet?: boolean;
}

export interface ReportFlags {
  report?: string;
}

export type ReadingFlags = ReadOptions & Pick<FeatureOptions, 'dateOrder'>;

export interface ColumnFlags extends FeatureOptions {
  scale?: 'standard' | 'none';
  textWeighting?: 'counts' | 'tfidf';
}

export interface MethodFlags {
  method?: string;
  set?: Record<string, unknown>;
}

export type UnsupervisedFlags = CommonFlags &
  ReportFlags &
  ReadingFlags &
  ColumnFlags &
  MethodFlags & { out?: string; model?: string; truth?: string };

/** How a file of edges or pairs names the table's rows. */
export interface LinkFlags {
  firstRow?: '0' | '1';
  rowIds?: string;
}

export const choice = (flags: string, description: string, values: readonly string[]): Option =>
  new Option(flags, description).choices(values);

function separator(text: string): string {
  const character = { tab: '\t', '\\t': '\t', space: ' ', comma: ',', semicolon: ';' }[text] ?? text;
  if (character.length === 1 && !/["\r\n]/.test(character)) return character;
  throw new InvalidArgumentError('It must be one character, tab or space.');
}

export function withMethodFlags(command: Command, byDefault: string): Command {
  return command
    .option('--method <id>', `a method of \`twinfold methods\`; by default ${byDefault}`)
    .option('--set <name=value>', 'fix an option of the method; repeatable', assignments(parseValue));
}

export function withTableOutputFlags(command: Command): Command {
  return command
    .option('--out <file>', 'default standard output')
    .option('--model <file>', 'also save the model, for `predict`');
}

function reportName(text: string): string {
  if (text !== '-' && text !== '') return text;
  throw new InvalidArgumentError('A report needs a file, such as report.html.');
}

export const reportOption = (): Option =>
  new Option('--report <html>', 'also write a page with the pictures, and how to repeat the run').argParser(reportName);

export const queueOption = (description: string): Option =>
  new Option('--queue <url>', description).env('TWINFOLD_QUEUE');

export function withLinkFlags(command: Command): Command {
  return command
    .addOption(
      choice('--first-row <n>', 'the number that those links give the first row of data', ['0', '1']).conflicts(
        'rowIds',
      ),
    )
    .option('--row-ids <column>', 'those links name rows by this column instead');
}

export function withColumnFlags(command: Command): Command {
  return command
    .optionsGroup('Columns (by name, position from 1, or range such as 2-9 or a..b):')
    .option('--ignore <columns>', 'leave these out', list)
    .option('--keep <columns>', 'use these though they look like ids', list)
    .option('--categorical <columns>', 'read these as categories though they hold numbers', list)
    .option('--text <columns>', 'read these as free text, word by word', list)
    .addOption(choice('--text-weighting <kind>', 'how words count; default tfidf', ['tfidf', 'counts']))
    .addOption(choice('--scale <kind>', 'how numbers are scaled; default standard', ['standard', 'none']))
    .option('--case-sensitive', 'keep apart labels that differ only in case');
}

export function withReadingFlags(command: Command): Command {
  return command
    .optionsGroup('Reading (each is worked out from the file unless given):')
    .addOption(
      choice('--format <format>', 'the kind of file', ['csv', 'libsvm', 'arff', 'json', 'jsonl', 'xlsx', 'npy', 'mat']),
    )
    .option('--separator <character>', 'between cells; or tab, or space', separator)
    .addOption(choice('--decimal <mark>', 'the decimal mark', ['point', 'comma']))
    .addOption(choice('--date-order <order>', 'how to read 01/02/2024', ['dmy', 'mdy']))
    .option('--encoding <name>', 'such as utf-8 or windows-1251')
    .option('--header', 'the first row names the columns')
    .option('--no-header', 'the first row is data')
    .option('--skip <lines>', 'pass over this many lines at the top', wholeNumber(0))
    .option('--missing <word>', 'another word for a gap; repeatable', repeated)
    .option('--sheet <name>', 'the sheet of a workbook')
    .option('--variables <names>', 'the variables of a MATLAB file', list);
}

export function withCommonFlags(command: Command): Command {
  return command
    .optionsGroup('General:')
    .option('--seed <n>', 'seed of every random choice; default 0', wholeNumber(-Infinity))
    .option('--threads <n>', 'default all cores; results do not depend on it', wholeNumber(1))
    .option('--json', 'print the result as one JSON object')
    .option('--quiet', 'print no progress or notes, only results and warnings');
}

/** Lets one set of flags serve `train` and the commands that use its model, which reads only the columns it was trained on. */
export function withSettledFlags(command: Command): Command {
  return command.addOption(new Option('--ignore <columns>').hideHelp());
}
