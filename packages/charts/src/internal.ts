// For Twinfold's own packages. These names are not part of the stable interface, and may change in any release.
export { markerPath, type Point } from './charts/marks.ts';
export {
  Crosshair,
  LINE_STYLES,
  SCENE_EXTENT,
  Scene,
  type SceneData,
  type SceneDot,
  type SceneLine,
} from './charts/scene.tsx';
export { boundsFigures, evaluationFindings } from './figures/assessment.ts';
export { comparisonFindings } from './figures/comparison.ts';
export type { Figure, Findings, Stat, TextTable } from './figures/figure.ts';
export { labellingFindings, leastSure } from './figures/labelling.ts';
export { byClass, byTarget, byValue, mapFigures, mapOf } from './figures/map.ts';
export { trainingFindings } from './figures/training.ts';
export { clusteringFindings, embeddingFindings } from './figures/unsupervised.ts';
export { count, formatValue, percent, short } from './format.ts';
export { FindingsView, Scroller, svgAddress } from './page/findings.tsx';
export { Logo } from './page/logo.tsx';
export { reportPage } from './page/report.tsx';
export { PAGE_CSS } from './page/style.ts';
export { series, tone } from './theme.ts';
