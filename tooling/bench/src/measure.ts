// Measures one JavaScript contender, in a process of its own: measure.js CASE POSITION FOLDER
import { setThreads } from '@twinfold/linalg';
import type { Judge, Measurement } from './case.ts';
import { allCases } from './catalog.ts';
import { loadData } from './data.ts';

/** Three runs, and more of short work, which noise sways most. `peers/measure.py` has the same rule. */
const repeatsFor = ([first]: number[]): number => (first < 1 ? 11 : first < 5 ? 5 : 3);

const [id, position, folder] = process.argv.slice(2);
const [{ ours, peers }] = (await allCases()).filter((other) => other.id === id);
const contender = [ours, ...peers][Number(position)];
if (contender.threads) setThreads(contender.threads);
if ('prepare' in contender) {
  const timed = await contender.prepare(loadData(folder));
  const times: number[] = [];
  let judge: Judge | undefined;
  const wanted = (): number => contender.repeats ?? repeatsFor(times);
  while (times.length < wanted()) {
    judge = undefined;
    globalThis.gc?.();
    const start = performance.now();
    judge = await timed();
    times.push(judge?.seconds ?? (performance.now() - start) / 1000);
  }
  const megabytes = process.resourceUsage().maxRSS / 1024;
  const measurement: Measurement = { seconds: times.sort((a, b) => a - b)[times.length >> 1], megabytes, ...judge?.() };
  console.log(JSON.stringify(measurement));
  // A contender may have started servers, which end with this process.
  process.exit();
}
