import { count, Scroller } from '@twinfold/charts/internal';
import type { ReadOptions } from '@twinfold/data';
import { FORMATS } from '@twinfold/data/internal';
import type { JSX } from 'preact';
import { Select } from '../controls/fields.tsx';
import { parseValue, valueText } from '../controls/option-values.ts';
import type { Preview, Source } from '../worker/tables.ts';
import { FileButton } from './drop-zone.tsx';

const MOST_COLUMNS = 200;

const READING_CHOICES: Partial<Record<keyof ReadOptions, Record<string, string>>> = {
  format: Object.fromEntries(FORMATS.map((format) => [format, format])),
  separator: { ',': 'comma', ';': 'semicolon', '\t': 'tab', ' ': 'space', '|': 'bar' },
  decimal: { point: 'point', comma: 'comma' },
  header: { true: 'first row', false: 'none' },
};

function ReadingForm({
  reading,
  onChange,
}: {
  reading: ReadOptions;
  onChange(reading: ReadOptions): void;
}): JSX.Element {
  return (
    <details>
      <summary>Read it differently</summary>
      <div class="fields">
        {Object.entries(READING_CHOICES).map(([name, choices]) => (
          <Select
            key={name}
            label={name}
            choices={[['', 'as detected'], ...Object.entries(choices)]}
            value={valueText(reading[name as keyof ReadOptions])}
            onChange={(text) =>
              onChange({ ...reading, [name]: name === 'header' ? parseValue(text) : text || undefined })
            }
          />
        ))}
        {(['sheet', 'encoding'] as const).map((name) => (
          <label key={name} class="field">
            {name}
            <input
              type="text"
              placeholder="as detected"
              defaultValue={reading[name]}
              onChange={({ currentTarget }) => onChange({ ...reading, [name]: currentTarget.value || undefined })}
            />
          </label>
        ))}
      </div>
    </details>
  );
}

interface TableCardProps {
  source: Source;
  preview?: Preview;
  onChange(source: Source): void;
  onOpen(file: File): void;
}

/** How the file was read, and what each column is taken for. */
export function TableCard({ source, preview, onChange, onOpen }: TableCardProps): JSX.Element {
  const columns = preview?.columns ?? [];
  const isTarget = (name: string): boolean => name === preview?.target?.name;
  // The target comes first, so that it is seen however wide the table is.
  const shown = columns
    .map((column, at) => ({ ...column, at }))
    .sort((a, b) => Number(isTarget(b.name)) - Number(isTarget(a.name)))
    .slice(0, MOST_COLUMNS);
  const use = (name: string, used: boolean): void => {
    const listed = (names: string[], wanted: boolean): string[] => [
      ...names.filter((other) => other !== name),
      ...(wanted ? [name] : []),
    ];
    onChange({
      ...source,
      target: preview?.target?.name ?? source.target,
      ignore: listed(source.ignore, !used),
      keep: listed(source.keep, used),
    });
  };
  return (
    <section class="card table-card">
      <header>
        <div>
          <h3>{source.file.name}</h3>
          {preview && (
            <p class="quiet">
              {[count(preview.rowCount, 'row'), count(columns.length, 'column'), ...preview.notes].join(' · ')}
            </p>
          )}
        </div>
        <FileButton text="Open another" onOpen={onOpen} />
      </header>
      {preview && (
        <Scroller label="The first rows">
          <thead>
            <tr>
              {shown.map(({ name, kind, at }) => (
                <th key={at} scope="col" title={name}>
                  {name}
                  {isTarget(name) ? (
                    <span class="role target">target</span>
                  ) : (
                    <label class="role">
                      <input
                        type="checkbox"
                        aria-label={`Use ${name}`}
                        checked={preview.error ? !source.ignore.includes(name) : kind !== undefined}
                        onChange={({ currentTarget }) => use(name, currentTarget.checked)}
                      />
                      {kind ?? (preview.error ? 'use' : 'left out')}
                    </label>
                  )}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {preview.rows.map((cells, row) => (
              <tr key={row}>
                {shown.map(({ name, kind, at }) => (
                  <td key={at} class={kind || isTarget(name) ? undefined : 'unused'}>
                    {cells[at]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </Scroller>
      )}
      {columns.length > MOST_COLUMNS && <p class="quiet">The first {MOST_COLUMNS} columns are shown.</p>}
      <ReadingForm
        reading={source.reading}
        onChange={(reading) => onChange({ file: source.file, id: source.id, reading, ignore: [], keep: [] })}
      />
    </section>
  );
}
