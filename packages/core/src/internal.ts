// For Twinfold's own packages. These names are not part of the stable interface, and may change in any release.
export { suggestName } from './errors.ts';
export { fitsInMemory } from './memory.ts';
export { finish, interruptible, share } from './steps.ts';
