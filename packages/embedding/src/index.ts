export { embedders, loadModel } from './catalog.ts';
export * from './methods.ts';
