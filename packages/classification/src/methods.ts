export { Svm } from './margin/svm.ts';
export { LeastSquaresTwinSvm } from './twin/lstsvm.ts';
export { TwinBoundedSvm } from './twin/tbsvm.ts';
export { TwinSvm } from './twin/tsvm.ts';
