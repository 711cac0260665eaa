import type { MethodInfo } from '../worker/catalog.ts';

/** Whether a method suits a target of numbers, or of classes. Only a semi-supervised one leaves that open in its `task`. */
export const learns = ({ id, task, options }: MethodInfo, numbers: boolean): boolean =>
  task !== 'semi-supervised' || 'task' in options || id.endsWith('regression') === numbers;
