// For Twinfold's own packages. These names are not part of the stable interface, and may change in any release.
export { lloydRuns } from './centers/lloyd.ts';
