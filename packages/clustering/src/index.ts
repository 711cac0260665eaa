export { clusterers, loadModel } from './catalog.ts';
export * from './methods.ts';
