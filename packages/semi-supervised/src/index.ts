export { loadModel, semiSupervisedLearners } from './catalog.ts';
export * from './methods.ts';
