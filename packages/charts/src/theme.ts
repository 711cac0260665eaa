/** Each colour in the light theme and in the dark one. */
const TONES = {
  page: ['#f5f4f0', '#0e1116'],
  card: ['#ffffff', '#171b23'],

  ink: ['#1b2130', '#e9ecf2'],
  muted: ['#5d6576', '#9ba4b5'],
  faint: ['#a9afbb', '#5b6475'],
  rule: ['#e6e5e1', '#282e3a'],
} as const;

/** After Okabe and Ito, "Color Universal Design", 2008, and extended. A marker's shape repeats what its colour says. */
const SERIES = [
  ['#0072b2', '#56b4e9'],
  ['#d55e00', '#f5934a'],
  ['#009e73', '#35c9a0'],
  ['#cc79a7', '#e59cc6'],
  ['#c99700', '#f0e442'],
  ['#56b4e9', '#6f86ff'],
  ['#5b3f99', '#b9a2f0'],
  ['#444b58', '#c9ced8'],
  ['#8a5a2b', '#c79a6b'],
  ['#86a800', '#a9d45a'],
] as const;

export const tone = (name: keyof typeof TONES): string => TONES[name][0];
export const SERIES_COUNT: number = SERIES.length;
export const series = (index: number): string => SERIES[index % SERIES.length][0];

export const FONT = "'Inter Variable', Inter, -apple-system, 'Segoe UI', Roboto, Arial, sans-serif";

const colours = [...Object.entries(TONES), ...SERIES.map((pair, k) => [`series-${k}`, pair] as const)];

/**
 * The colours as CSS variables. Charts are drawn in plain light colours, so that a downloaded one opens in any program;
 * within a page, these rules turn each into the theme's.
 */
export const THEME_CSS: string = [
  `:root{color-scheme:light dark;--font:${FONT};--raised:light-dark(#fff,#363e4e);`,
  ...colours.map(([name, [light, dark]]) => `--${name}:light-dark(${light},${dark});`),
  '}',
  ...colours.flatMap(([name, [light]]) =>
    ['fill', 'stroke'].map((paint) => `svg [${paint}="${light}"]{${paint}:var(--${name})}`),
  ),
].join('');
