import type { ComponentChildren, JSX } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { CriticalDifference } from '../charts/critical-difference.tsx';
import { HeatMap } from '../charts/heat-map.tsx';
import { Histogram } from '../charts/histogram.tsx';
import { Ranking } from '../charts/ranking.tsx';
import { Roc } from '../charts/roc.tsx';
import { Scatter } from '../charts/scatter.tsx';
import type { Figure, Findings, TextTable } from '../figures/figure.ts';

function ChartOf({ title, chart }: Figure): JSX.Element {
  switch (chart.kind) {
    case 'critical-difference':
      return <CriticalDifference title={title} {...chart} />;
    case 'heat-map':
      return <HeatMap title={title} {...chart} />;
    case 'histogram':
      return <Histogram title={title} {...chart} />;
    case 'ranking':
      return <Ranking title={title} {...chart} />;
    case 'roc':
      return <Roc title={title} {...chart} />;
    case 'scatter':
      return <Scatter title={title} {...chart} />;
  }
}

/** An address that holds the picture itself, so that a link to it needs neither a script nor a server. */
export const svgAddress = (picture: JSX.Element): string =>
  `data:image/svg+xml,${encodeURIComponent(renderToString(picture))}`;

function FigureCard({ figure }: { figure: Figure }): JSX.Element {
  const href = svgAddress(<ChartOf {...figure} />);
  const name = figure.title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-');
  return (
    <figure class="card figure">
      <header>
        <h3>{figure.title}</h3>
        <a class="save" href={href} download={`${name}.svg`} aria-label={`Download ${figure.title} as SVG`}>
          ↓ SVG
        </a>
      </header>
      <ChartOf {...figure} />
      <figcaption>{figure.caption}</figcaption>
    </figure>
  );
}

/** A table that scrolls sideways within its card. */
export function Scroller({ label, children }: { label: string; children: ComponentChildren }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <section class="scroller" aria-label={label} tabIndex={0}>
      <table>{children}</table>
    </section>
  );
}

function TableCard({ title, rows: [head, ...rows], remarks }: TextTable): JSX.Element {
  return (
    <section class="card">
      <h3>{title}</h3>
      <Scroller label={title}>
        <thead>
          <tr>
            {head.map((cell, j) => (
              <th key={j} scope="col">
                {cell}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, ...cells], i) => (
            <tr key={i}>
              <th scope="row">{name}</th>
              {cells.map((cell, j) => (
                <td key={j}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </Scroller>
      {remarks?.map((remark) => (
        <p key={remark} class="quiet">
          {remark}
        </p>
      ))}
    </section>
  );
}

/** `children` go between the headline figures and the pictures. */
export function FindingsView({
  findings,
  warnings,
  children,
}: {
  findings: Findings;
  warnings: readonly string[];
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="findings">
      {findings.stats.length > 0 && (
        <dl class="stats">
          {findings.stats.map(({ name, value, remark }) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
              {remark && <dd class="quiet">{remark}</dd>}
            </div>
          ))}
        </dl>
      )}
      {warnings.map((warning) => (
        <p key={warning} class="notice">
          {warning}
        </p>
      ))}
      {children}
      <div class="figures">
        {findings.figures.map((figure, k) => (
          <FigureCard key={k} figure={figure} />
        ))}
      </div>
      {findings.tables?.map((table) => (
        <TableCard key={table.title} {...table} />
      ))}
    </div>
  );
}
