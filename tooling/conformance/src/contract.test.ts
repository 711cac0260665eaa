import { FitCache } from '@twinfold/core';
import { declaredGrid } from '@twinfold/estimator/internal';
import { rowProducts } from '@twinfold/linalg';
import { largestError } from '@twinfold/testing';
import { Matrix } from 'ml-matrix';
import { CsrMatrix, create, DenseMatrix, loadModel, methods, setThreads } from 'twinfold';
import { describe, expect, test } from 'vitest';
import { profiles } from './profiles.ts';
import { fitSample, numbersOf, query, usualSample } from './sample.ts';

describe.each(methods)('$id', (method) => {
  const sample = usualSample(method);
  const dense = DenseMatrix.fromRows(sample.X);
  let fitted = null;
  const usualModel = () => {
    fitted ??= fitSample(method, sample);
    return fitted;
  };

  test('has the outputs of its task, and a report', async () => {
    const model = await usualModel();
    const numbers = numbersOf(model);
    expect(numbers.length).toBeGreaterThan(0);
    expect(numbers.every(Number.isFinite)).toBe(true);
    expect(model.report).toMatchObject({
      converged: expect.any(Boolean),
      iterations: expect.any(Number),
      warnings: expect.any(Array),
    });
    expect(model.report.converged || model.report.warnings.length > 0).toBe(true);
    if (method.task === 'embedding') expect(model.embedding.rows).toBe(sample.X.length);
    else expect([model.predict(query).length, model.predict([]).length]).toEqual([query.length, 0]);
    if (model.classes) expect([model.classes, model.scores(query).columns]).toEqual([['ash', 'beech', 'cedar'], 3]);
    if (['clustering', 'semi-supervised'].includes(method.task)) expect(model.labels).toHaveLength(sample.X.length);
  });

  test('takes every kind of matrix, changes none, and keeps no hold on any', async () => {
    const want = numbersOf(await usualModel());
    const own = dense.clone();
    const y = sample.y && Object.freeze([...sample.y]);
    for (const X of [
      Object.freeze(sample.X.map((row) => Object.freeze([...row]))),
      sample.X.map((row) => Float64Array.from(row)),
      new Matrix(sample.X),
    ]) {
      expect(numbersOf(await fitSample(method, { X, y }))).toEqual(want);
    }
    const model = await fitSample(method, { X: own, y });
    expect(own).toEqual(dense);
    own.data.fill(0);
    expect(numbersOf(model, new Matrix(query))).toEqual(want);
    const sparse = await fitSample(method, { X: CsrMatrix.from(dense), y });
    expect(largestError(numbersOf(sparse, CsrMatrix.from(DenseMatrix.fromRows(query))), want)).toBeLessThan(0.02);
  });

  test('is the same after saving and loading', async () => {
    const model = await usualModel();
    const file = JSON.parse(JSON.stringify(model));
    expect(file).toMatchObject({ format: 'twinfold', version: 1, method: method.id, options: model.options });
    const copy = loadModel(file);
    expect(numbersOf(copy)).toEqual(numbersOf(model));
    expect([copy.labels, copy.classes, copy.report]).toEqual([model.labels, model.classes, model.report]);
    expect([copy.toJSON().checksum, JSON.stringify(copy.details)]).toEqual([
      file.checksum,
      JSON.stringify(model.details),
    ]);
  });

  test('gives the same bits on one thread, on two, and beside other fits', async () => {
    const larger = usualSample(method, 240);
    setThreads(1);
    const want = [numbersOf(await fitSample(method, larger)), numbersOf(await usualModel())];
    setThreads(2);
    // Enough work to start the workers, which small fits alone would not.
    rowProducts(new DenseMatrix(500, 500));
    const models = await Promise.all([fitSample(method, larger), fitSample(method, sample)]);
    expect(models.map((model) => numbersOf(model))).toEqual(want);
  });

  test('fits with every value of every choice', async () => {
    for (const [name, { kind, choices }] of Object.entries(method.options)) {
      for (const value of kind === 'boolean' ? [true, false] : kind === 'choice' ? choices : []) {
        if (name === 'task' || profiles[method.id]?.testedElsewhere?.includes(`${name}=${value}`)) continue;
        const model = await fitSample(method, sample, { options: { [name]: value } });
        expect(numbersOf(model).every(Number.isFinite), `${name}=${value}`).toBe(true);
      }
    }
  });

  test('has an admissible grid, along which a shared cache changes nothing', async () => {
    const cache = new FitCache();
    for (const [name, values] of Object.entries(declaredGrid(method.options, dense, profiles[method.id]?.options))) {
      for (const value of values) expect(create(method.id, { [name]: value }).options[name]).toEqual(value);
      const options = { [name]: values.at(-1) };
      const [warm, cold] = [
        await fitSample(method, sample, { options, cache }),
        await fitSample(method, sample, { options }),
      ];
      expect(largestError(numbersOf(warm), numbersOf(cold)), name).toBeLessThan(0.05);
    }
    expect(
      largestError(numbersOf(await fitSample(method, sample, { cache })), numbersOf(await usualModel())),
    ).toBeLessThan(0.05);
  });

  test('reports progress and can be cancelled', async () => {
    const fractions = [];
    await fitSample(method, sample, { onProgress: ({ fraction }) => fractions.push(fraction) });
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
    const controller = new AbortController();
    const cancelled = fitSample(method, sample, { signal: controller.signal, onProgress: () => controller.abort() });
    await expect(cancelled).rejects.toMatchObject({ name: 'TwinfoldError', code: 'cancelled' });
  });
});
