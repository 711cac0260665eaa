// For Twinfold's own packages. These names are not part of the stable interface, and may change in any release.
export { labelSpeller } from './columns/target.ts';
export { matchCategories } from './encode/encode.ts';
export { widthOf } from './encode/encoding.ts';
export { FORMATS } from './read/options.ts';
export { cellsOf, columnNamed, findColumns } from './table/table.ts';
export { formatRow } from './table/write.ts';
