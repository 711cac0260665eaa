export { loadModel, regressors } from './catalog.ts';
export * from './methods.ts';
