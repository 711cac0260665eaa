import { execFileSync } from 'node:child_process';
import { blobs } from '@twinfold/testing';
import { create } from 'twinfold';
import { expect, test } from 'vitest';

/** Runs a program on the built library, in a process whose memory is its own, and returns what it prints. */
const measure = (program) =>
  JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', program], {
      cwd: new URL('.', import.meta.url),
      encoding: 'utf8',
    }),
  );

test('a thousand fits do not grow the memory', () => {
  const growth = measure(`
    import { create } from 'twinfold';
    const X = Array.from({ length: 120 }, (_, i) => [Math.sin(i), Math.cos(3 * i)]);
    const y = X.map(([a]) => Number(a > 0));
    async function heldAfter(fits) {
      for (let k = 0; k < fits; k++) (await create(['tbsvm', 'svm', 'kmeans', 'label-spreading'][k % 4]).fit(X, y)).predict(X);
      for (let k = 0; k < 3; k++) await new Promise((resolve) => setTimeout(resolve, 10, gc()));
      const { heapUsed, external } = process.memoryUsage();
      return heapUsed + external;
    }
    const before = await heldAfter(300);
    console.log((await heldAfter(1000)) - before);`);
  expect(growth).toBeLessThan(3e6);
});

test('a model of 200 MB saves and loads', () => {
  const [megabytes, same] = measure(`
    import { create, DenseMatrix, loadModel } from 'twinfold';
    const X = DenseMatrix.fromFunction(40, 480000, (i, j) => (i * j) % 7);
    const model = await create('lssvm').fit(X, Array.from({ length: 40 }, (_, i) => i % 2));
    const text = JSON.stringify(model);
    const scores = (of) => String(of.scores(X.sliceRows(0, 2)).to1DArray());
    console.log(JSON.stringify([text.length / 1e6, scores(loadModel(JSON.parse(text))) === scores(model)]));`);
  expect([megabytes > 200, same]).toEqual([true, true]);
});

test.each(['svm', 'tbsvm', 'lstsvm'])('a long fit of %s lets a timer cancel it', async (id) => {
  const { X, y } = blobs({ rows: 6000, columns: 40, gap: 1 });
  await expect(create(id).fit(X, y, { signal: AbortSignal.timeout(100) })).rejects.toMatchObject({ code: 'cancelled' });
});
