// For Twinfold's own packages. These names are not part of the stable interface, and may change in any release.
export { blockMatrix, type PlacedBlock } from './block-matrix.ts';
export { subtractFromRows } from './eigen/principal-axes.ts';
export { storedValues } from './matrix.ts';
