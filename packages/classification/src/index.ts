export { classifiers, loadModel } from './catalog.ts';
export * from './methods.ts';
