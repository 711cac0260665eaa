import { THEME_CSS } from '../theme.ts';

/** What the studio and the reports have in common. It is text, since a report carries it inside. */
export const PAGE_CSS: string = `${THEME_CSS}
* { box-sizing: border-box }
body { margin: 0; background: var(--page); color: var(--ink); font: 14px/1.5 var(--font); -webkit-font-smoothing: antialiased }
h1, h2, h3, p, dl, dd, figure { margin: 0 }
h1, h2, h3, p, li, dd { overflow-wrap: anywhere }
h1, h2 { letter-spacing: -0.02em; line-height: 1.2 }
h3 { font-size: 15px; font-weight: 600 }
:focus-visible { outline: 2px solid var(--series-0); outline-offset: 2px }
.quiet, figcaption { color: var(--muted); font-size: 13px }
.logo { display: inline-flex; align-items: center; gap: 6px; font-size: 17px; letter-spacing: -0.02em }
.logo span { color: var(--muted) }
.card { display: flex; flex-direction: column; gap: 10px; min-width: 0; padding: 16px 18px; background: var(--card); border: 1px solid var(--rule); border-radius: 12px }
.findings { display: grid; grid-template-columns: minmax(0, 1fr); gap: 16px }
.stats { display: flex; flex-wrap: wrap; background: var(--card); border: 1px solid var(--rule); border-radius: 12px; overflow: hidden }
.stats > div { flex: 1 1 140px; padding: 14px 18px; box-shadow: 1px 0 var(--rule), 0 -1px var(--rule) }
.stats dt { color: var(--muted); font-size: 13px; font-weight: 500 }
.stats dt + dd { font-size: 27px; font-weight: 600; letter-spacing: -0.02em; line-height: 1.3 }
.notice { padding: 9px 14px; border-left: 3px solid var(--series-4); border-radius: 6px; background: color-mix(in srgb, var(--series-4) 12%, var(--card)) }
.figures { display: flex; flex-wrap: wrap; gap: 16px }
.figure { flex: 1 1 400px }
.figure header { display: flex; align-items: baseline; justify-content: space-between; gap: 12px }
.figure svg { display: block; width: 100%; max-width: 600px; margin: auto }
@media (max-width: 480px) { .figure svg { width: calc(100% + 32px); margin-inline: -16px } }
.save { padding: 3px 9px; border: 1px solid var(--rule); border-radius: 6px; color: var(--muted); font-size: 12px; font-weight: 500; text-decoration: none; white-space: nowrap }
.save:hover { color: var(--ink); border-color: var(--faint) }
/* A shade at the edge says that there is more; a cover that scrolls with the table hides it at the end. */
.scroller { overflow-x: auto; background: linear-gradient(to left, var(--card) 50%, transparent) right / 48px 100% no-repeat local, linear-gradient(to left, color-mix(in srgb, var(--ink) 16%, transparent), transparent) right / 16px 100% no-repeat }
table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { max-width: 260px; padding: 7px 10px; overflow: hidden; border-top: 1px solid var(--rule); text-align: right; text-overflow: ellipsis; white-space: nowrap }
th { font-weight: 600 }
th:first-child { padding-left: 0; text-align: left }
thead th { border-top: 0 }
`;
