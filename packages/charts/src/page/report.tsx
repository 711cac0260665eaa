import { renderToString } from 'preact-render-to-string';
import type { Findings } from '../figures/figure.ts';
import { FindingsView } from './findings.tsx';
import { Logo } from './logo.tsx';
import { PAGE_CSS } from './style.ts';

/** What was run. */
export interface Run {
  /** The command's name. */
  name: string;
  /** The line to type to repeat it. */
  command: string;
  facts: Record<string, string>;
  notes: readonly string[];
  warnings: readonly string[];
}

const REPORT_CSS = `${PAGE_CSS}
main { display: grid; grid-template-columns: minmax(0, 1fr); gap: 16px; max-width: 1080px; margin: auto; padding: 28px clamp(12px, 3vw, 28px) 56px }
h1 { margin: 26px 0 8px; font-size: clamp(24px, 4vw, 34px) }
h2 { font-size: 15px; font-weight: 600; letter-spacing: 0 }
.summary { max-width: 100ch; margin-bottom: 8px; color: var(--muted); font-size: 15px }
pre { margin: 0; padding: 10px 14px; border-radius: 8px; background: var(--page); font: 13px/1.5 ui-monospace, Menlo, Consolas, 'Liberation Mono', monospace; white-space: pre-wrap; overflow-wrap: anywhere; user-select: all }
pre span { display: inline-block }
.facts { display: flex; flex-wrap: wrap; gap: 2px 22px; font-size: 13px }
.facts div { display: flex; gap: 6px }
.facts dt { color: var(--muted) }
@media print { .save { display: none } .card { break-inside: avoid } }
`;

const MOST_OPEN_NOTES = 5;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** One page that needs nothing else: it has no script, and loads no file. */
export function reportPage(run: Run, findings: Findings): string {
  const head = (
    <>
      <meta charset="utf-8" />
      <meta http-equiv="Content-Security-Policy" content={POLICY} />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <link rel="icon" href="data:," />
      <title>{`${findings.headline} · Twinfold`}</title>
    </>
  );
  const main = (
    <main>
      <header>
        <Logo product={run.name} />
        <h1>{findings.headline}</h1>
        <p class="summary">{findings.summary}</p>
      </header>
      <section class="card">
        <h2>What was run</h2>
        <pre>
          {run.command.split(/(?<= )/).map((word, k) => (
            <span key={k}>{word}</span>
          ))}
        </pre>
        <dl class="facts">
          {Object.entries(run.facts).map(([name, value]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
        <details class="quiet" open={run.notes.length <= MOST_OPEN_NOTES}>
          <summary>Notes</summary>
          {run.notes.map((note, k) => (
            <p key={k}>{note}</p>
          ))}
        </details>
      </section>
      <FindingsView findings={findings} warnings={run.warnings} />
    </main>
  );
  return `<!doctype html>\n<html lang="en"><head>${renderToString(head)}<style>${REPORT_CSS}</style></head><body>${renderToString(main)}</body></html>\n`;
}
