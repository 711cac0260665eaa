import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { renderPage } from './page.ts';
import type { Figure, Reproduction } from './reproduction.ts';
import { benchmarkIds, runBenchmark, writeBenchmarkPage } from './ssl-book/run.ts';
import { dataFolder } from './tables.ts';

const here = (path: string): URL => new URL(path, import.meta.url);
const resultsFile = (id: string): URL => here(`../results/${id}.json`);
const load = async (id: string): Promise<Reproduction> => (await import(`./papers/${id}.js`)).default;

const ids = readdirSync(here('../src/papers')).map((name) => name.replace(/\.ts$/, ''));
const args = process.argv.slice(2);
const chosen = args.includes('--page') ? [] : args.length > 0 ? args : [...ids, 'ssl-book'];
const unknown = chosen.find((id) => !ids.includes(id) && !benchmarkIds.includes(id));
if (unknown || (chosen.length > 0 && !existsSync(dataFolder))) {
  console.error(
    unknown
      ? `There is no paper "${unknown}". Name some of ${[...ids, ...benchmarkIds].join(', ')}; or --page to write the pages alone.`
      : `There is no data at ${dataFolder}. Set TWINFOLD_DATA.`,
  );
  process.exit(2);
}

for (const id of chosen.filter((name) => ids.includes(name))) {
  const results: Figure[][] = [];
  for (const experiment of (await load(id)).experiments) {
    const figures = (await experiment.run()).map((figure) => ({ ...figure, ours: Number(figure.ours.toPrecision(5)) }));
    for (const { row, column, ours, paper = '–', independent = '–' } of figures)
      console.log(`${id}  ${row}  ${column}: ${ours} (paper ${paper}; independent ${independent})`);
    results.push(figures);
  }
  writeFileSync(resultsFile(id), `${JSON.stringify(results)}\n`);
}

await runBenchmark(chosen);
writeBenchmarkPage();

const measured = ids.filter((id) => existsSync(resultsFile(id)));
const papers = await Promise.all(
  measured.map(async (id) => ({
    id,
    reproduction: await load(id),
    results: JSON.parse(readFileSync(resultsFile(id), 'utf8')),
  })),
);
writeFileSync(here('../../../docs/reproductions.md'), renderPage(papers));
