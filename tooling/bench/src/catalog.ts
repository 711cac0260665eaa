import { readdirSync } from 'node:fs';
import type { Case } from './case.ts';

export async function allCases(): Promise<Case[]> {
  const files = readdirSync(new URL('../src/cases', import.meta.url)).sort();
  const modules = await Promise.all(files.map((file) => import(`./cases/${file.replace(/ts$/, 'js')}`)));
  return modules.flatMap((module) => module.default);
}
