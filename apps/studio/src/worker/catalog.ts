import { getThreads } from '@twinfold/linalg';
import { type Method, methods, type Option } from 'twinfold';

export type Options = Readonly<Record<string, unknown>>;
export type OptionInfo = Omit<Option, 'accepts' | 'gridUnit'>;
export type MethodInfo = Omit<Method, 'options'> & { options: Record<string, OptionInfo> };

export interface Catalog {
  methods: MethodInfo[];
  threads: number;
}

/** The declarations without their functions, which cannot leave a worker. */
export const catalog = (): Catalog => ({ methods: JSON.parse(JSON.stringify(methods)), threads: getThreads() });
