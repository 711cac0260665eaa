// Proves, in empty folders outside the checkout, each way to install Twinfold.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build as esbuild } from 'esbuild';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { build as vite } from 'vite';
import { installFrom, packAll, root, run } from './workspace.ts';

// A user's shell lacks the mark of our own scripts, under which a git install would not build.
delete process.env.TWINFOLD_BOOTSTRAP;

const MOST_PAGE_BYTES = 100_000;
const base = mkdtempSync(join(tmpdir(), 'twinfold-installs-'));
process.on('exit', () => rmSync(base, { recursive: true }));
const tarballs = packAll(join(base, 'tarballs'));
const example = (name: string): string => join(root, `examples/data/${name}.csv`);

function installed(name: string, files: Record<string, string> = {}): string {
  const folder = join(base, name.replace(/\W/g, ''));
  installFrom(tarballs, name, folder);
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  return folder;
}

async function commandWorks(folder: string): Promise<void> {
  const bin = join(folder, 'node_modules/.bin/twinfold');
  assert(JSON.parse(run(bin, ['train', example('wdbc'), '--threads', '2', '--json'], folder)).metrics.accuracy > 0.95);
  assert(
    JSON.parse(run(bin, ['train', example('iris'), '--method', 'mcm', '--no-tune', '--json'], folder)).metrics
      .accuracy > 0.8,
  );
  assert.match(run(bin, ['label', example('wine-partly-labelled')], folder), /confidence,inferred/);
  const studio = spawn(bin, ['studio', '--port', '0'], { cwd: folder, stdio: ['ignore', 'pipe', 'ignore'] });
  try {
    const [url] = String(await once(studio.stdout, 'data')).match(/http:\/\/(?:127\.0\.0\.1|localhost):\d+\//) ?? [];
    const page = await fetch(url as string);
    assert.equal(page.headers.get('cross-origin-opener-policy'), 'same-origin');
    assert.match(await page.text(), /<script/);
  } finally {
    studio.kill();
  }
}

/** The program is JavaScript and TypeScript at once; its one line marked as an error proves that the types are not `any`. */
function worksAlone(name: string, absent: string[], program: string): void {
  const folder = installed(name, { 'main.mjs': program, 'main.mts': program });
  for (const other of absent) assert(!existsSync(join(folder, 'node_modules', other)), `${name} installs ${other}`);
  run(process.execPath, ['main.mjs'], folder);
  for (const [module, moduleResolution] of [
    ['nodenext', 'nodenext'],
    ['esnext', 'bundler'],
  ]) {
    const compilerOptions = { module, moduleResolution, target: 'es2022', strict: true, noEmit: true, types: [] };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['main.mts'] }));
    run(join(root, 'tooling/release/node_modules/.bin/tsc'), [], folder);
  }
}

const proofs: Record<string, () => unknown> = {
  async 'publint finds nothing in any tarball'() {
    for (const tarball of tarballs.values()) {
      const { messages, pkg } = await publint({
        pack: { tarball: Uint8Array.from(readFileSync(tarball)).buffer },
        level: 'warning',
      });
      assert.deepEqual(
        messages.map((message) => `${pkg.name}: ${formatMessage(message, pkg)}`),
        [],
      );
    }
  },

  async 'the tarballs give the command, with threads'() {
    const folder = installed('@twinfold/cli', {
      'threads.mjs': `import { create, setThreads } from 'twinfold';
        let workers = 0;
        process.on('worker', (worker) => { workers++; worker.on('error', () => process.exit(1)); });
        setThreads(2);
        const X = Array.from({ length: 1200 }, (_, i) => [Math.sin(i), Math.cos(3 * i)]);
        await create('lstsvm').fit(X, X.map(([a]) => Number(a > 0)));
        setTimeout(() => console.log(workers), 500);`,
    });
    assert.equal(run(process.execPath, ['threads.mjs'], folder).trim(), '1');
    await commandWorks(folder);
  },

  async 'the repository, at its last commit, gives the command'() {
    const folder = join(base, 'git');
    mkdirSync(folder);
    const commit = run('git', ['rev-parse', 'HEAD'], root).trim();
    run(
      'npm',
      ['install', '--prefix', folder, '--no-audit', `git+${pathToFileURL(root).href.replace(/\/$/, '')}#${commit}`],
      folder,
    );
    await commandWorks(folder);
  },

  'clustering alone': () =>
    worksAlone(
      '@twinfold/clustering',
      ['twinfold', '@twinfold/classification', '@twinfold/data', '@twinfold/embedding', 'bullmq'],
      `import { KMeans, loadModel } from '@twinfold/clustering';
      const model = await new KMeans({ clusters: 2 }).fit([[0], [1], [9]]);
      if (loadModel(JSON.parse(JSON.stringify(model))).predict([[8]])[0] !== model.labels[2]) throw new Error('Wrong cluster.');
      // @ts-expect-error
      const mistyped = () => new KMeans({ clusters: 'two' });`,
    ),

  'solvers alone': () =>
    worksAlone(
      '@twinfold/solvers',
      ['@twinfold/estimator', '@twinfold/graphs', '@twinfold/data', 'valibot'],
      `import { solveBoxQp } from '@twinfold/solvers';
      const { x } = await solveBoxQp({ hessian: { matrix: [[2]] }, linear: -1 });
      if (x[0] !== 0.5) throw new Error('Wrong minimum.');
      // @ts-expect-error
      const mistyped = () => solveBoxQp({ linear: -1 });`,
    ),

  async 'one classifier bundles, with no configuration'() {
    const folder = installed('@twinfold/classification', {
      'index.html': '<script type="module" src="./main.mjs"></script>',
      'main.mjs': `import { TwinSvm } from '@twinfold/classification';
        new TwinSvm().fit([[0], [1], [8], [9]], ['a', 'a', 'b', 'b']).then((model) => console.log(model.predict([[7]])[0]));`,
    });
    for (const [format, outfile] of [
      ['esm', 'bundle.mjs'],
      ['cjs', 'bundle.cjs'],
    ] as const) {
      await esbuild({
        absWorkingDir: folder,
        entryPoints: ['main.mjs'],
        bundle: true,
        platform: 'node',
        format,
        outfile,
      });
      assert.equal(run(process.execPath, [outfile], folder).trim(), 'b');
    }
    await vite({ root: folder, configFile: false, logLevel: 'warn' });
    const assets = join(folder, 'dist/assets');
    const script = Buffer.concat(readdirSync(assets).map((name) => readFileSync(join(assets, name))));
    console.log(`The page's script is ${gzipSync(script).length} bytes gzipped.`);
    assert(gzipSync(script).length < MOST_PAGE_BYTES);
    assert.deepEqual(
      ['Twin support vector machine', 'lstsvm', 'rknn-tsvm', 'Highs_'].map((text) => script.includes(text)),
      [true, false, false, false],
    );
  },
};

for (const [claim, prove] of Object.entries(proofs).filter(([name]) => name.includes(process.argv[2] ?? ''))) {
  await prove();
  console.log(`Proved: ${claim}.`);
}
