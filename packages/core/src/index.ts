export { FitCache } from './cache.ts';
export { describeValue, type ErrorCode, suggestName, TwinfoldError } from './errors.ts';
export { argMax, groupIndices, indicesWhere, mean, pick, range, sum } from './lists.ts';
export { fitsInMemory, requireMemory } from './memory.ts';
export { type Controls, Monitor, type Progress } from './monitor.ts';
export { Random } from './random.ts';
export { finish, type Interruptible, interruptible, type Steps, share } from './steps.ts';
