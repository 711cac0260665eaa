export { loadModel, semiSupervisedLearners } from './catalog.ts';
export { type Answer, type ChosenConstraints, chooseConstraints, type QuestionSettings } from './constraints/active.ts';
export * from './methods.ts';
export { CoTraining } from './wrappers/co-training.ts';
export { SelfTraining } from './wrappers/self-training.ts';
