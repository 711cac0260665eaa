import { FitCache } from '@twinfold/core';
import { autoLabel } from 'twinfold';
import type { Row } from '../row.ts';

export const automatic: Row = {
  id: 'label',
  name: '**`twinfold label`**, no flags',
  visibleOnly: 'yes, but its fixed constants were picked on these sets',
  settings:
    '`autoLabel`, which has nothing to set and sees one split’s labels at a time. Its fixed constants were chosen with splits 0 to 3 of the first six sets in view. On SecStr a run takes minutes, so there is one split.',
  splits: (name) => (name === 'SecStr' ? 1 : 12),
  label: async ({ X, once }, shown) =>
    (await autoLabel(X, shown, { cache: once('automatic', () => new FitCache()) })).labels,
};
