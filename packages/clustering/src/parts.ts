// Building blocks for Twinfold's own packages. They check no input and are not part of the stable interface.
export { lloydRuns } from './centers/lloyd.ts';
