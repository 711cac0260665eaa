import { FindingsView } from '@twinfold/charts/internal';
import type { ComponentChildren, JSX } from 'preact';
import { download } from '../controls/download.ts';
import type { Finished } from './use-job.ts';

const TABLE_SUFFIXES = { train: 'predicted', label: 'labelled', cluster: 'clustered' };

export function Results({
  finished: { findings, warnings, table, model, source, job },
  children,
}: {
  finished: Finished;
  children?: ComponentChildren;
}): JSX.Element {
  const stem = source.file.name.replace(/(\.\w+)?(\.gz)?$/, '');
  return (
    <section class="results" aria-label="Results">
      <header>
        <div>
          <h2>{findings.headline}</h2>
          <p class="quiet">{findings.summary}</p>
        </div>
        <div class="buttons">
          <button type="button" onClick={() => download(`${stem}.${TABLE_SUFFIXES[job.kind]}.csv`, table)}>
            Download table
          </button>
          {model && (
            <button
              type="button"
              title={`twinfold predict ${stem}.model.json FILE`}
              onClick={() => download(`${stem}.model.json`, model)}
            >
              Download model
            </button>
          )}
        </div>
      </header>
      <FindingsView findings={findings} warnings={warnings}>
        {children}
      </FindingsView>
    </section>
  );
}
