export { FitCache } from './cache.ts';
export { describeValue, type ErrorCode, TwinfoldError } from './errors.ts';
export { argMax, groupIndices, indicesWhere, mean, pick, range, sum } from './lists.ts';
export { requireMemory } from './memory.ts';
export { type Controls, Monitor, type Progress } from './monitor.ts';
export { Random } from './random.ts';
export type { Interruptible, Steps } from './steps.ts';
