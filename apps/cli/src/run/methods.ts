import { describeMethod, type Method, methods, type Option } from 'twinfold';
import type { CommonFlags } from '../commands/flags.ts';
import { writeJson } from '../io/output.ts';
import { startSession } from '../io/session.ts';
import { alignRows, wrap } from '../print/terminal.ts';

export function runMethods(id: string | undefined, flags: CommonFlags): Promise<void> {
  const method = id === undefined ? undefined : describeMethod(id);
  if (flags.json) return writeJson(undefined, method ?? { methods });
  return startSession(flags).finish({}, () => (method ? methodLines(method) : catalogLines()));
}

function catalogLines(): string[] {
  const lines = alignRows(
    methods.map(({ id, name }) => [`  ${id}`, name]),
    2,
  );
  const grouped = methods.flatMap(({ task }, k) => (task === methods[k - 1]?.task ? [lines[k]] : ['', task, lines[k]]));
  return [...grouped.slice(1), '', '`twinfold methods ID` describes one.'];
}

function optionLines([name, option]: [string, Option]): string[] {
  const fallback = option.sameAs ? `as ${option.sameAs}` : (option.derived ?? JSON.stringify(option.default));
  const grid = option.grid
    ? ` Tuned over ${option.gridUnit ? `${option.gridUnit.name} × ` : ''}${option.grid.join(', ')}.`
    : '';
  return [
    `  ${name} (default ${fallback})`,
    ...wrap(`${option.description} Takes ${option.expects}.${grid}`, 100, '      '),
  ];
}

function methodLines({ id, name, task, summary, problem, cost, citation, departures = [], options }: Method): string[] {
  const paragraphs = [
    summary,
    `Problem: ${problem}`,
    `Cost: ${cost}`,
    `Source: ${citation}.`,
    ...departures.map((departure) => `Unlike the paper: ${departure}`),
  ];
  return [
    `${id}: ${name} (${task})`,
    '',
    ...paragraphs.flatMap((text) => [...wrap(text), '']),
    'Options, for --set name=value:',
    ...Object.entries(options).flatMap(optionLines),
  ];
}
