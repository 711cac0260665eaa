import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkerboard, sinc } from '@twinfold/data';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CHROMIUM, downloaded, eventually, HOSTILE, startPlainHost, startStudio, useBrowser } from './browser.ts';
import { example, sandbox } from './cli.ts';

const { folder, run, write } = sandbox();
const csv = (header, { X, y }) => [header, ...X.map((row, i) => [...row, y[i]].join()), ''].join('\n');
function column(name, text) {
  const [header, ...rows] = text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  expect(header).toContain(name);
  return rows.map((cells) => cells[header.indexOf(name)]);
}
const button = (page, name) => page.getByRole('button', { name, exact: true });
const settled = (page) => page.locator('.panels:not(:has([aria-busy=true])) .panel').first().waitFor();
const drawing = (page, role) => page.locator(`.panel [data-role=${role}]`).first().getAttribute('d');

/** Runs in the studio's worker: the chunks of matrix work that it offers in slot 0, less those that it finishes itself. */
function countSharedChunks() {
  const { store, sub } = Atomics;
  globalThis.chunksLeftToOthers = 0;
  Atomics.store = (array, slot, value) => {
    if (slot === 0) globalThis.chunksLeftToOthers += value;
    return store(array, slot, value);
  };
  Atomics.sub = (array, slot, value) => {
    globalThis.chunksLeftToOthers -= value;
    return sub(array, slot, value);
  };
}

describe.skipIf(!CHROMIUM)('the studio in Chromium', () => {
  const open = useBrowser();
  const hosts = {};
  beforeAll(async () => {
    [hosts.isolated, hosts.plain] = await Promise.all([startStudio(), startPlainHost()]);
  });
  afterAll(() => Object.values(hosts).map((host) => host.stop()));

  async function openTable(path, host = 'isolated') {
    const page = await open(`${hosts[host].url}#view=data`);
    await page.locator('input[type=file]').setInputFiles(path);
    await page.getByLabel('Target').waitFor();
    return page;
  }

  async function trainWith(page, method) {
    await page.getByLabel('Method').selectOption(method);
    await page.getByLabel('Tune by').uncheck();
    await button(page, 'Train').click();
  }

  test('the playground opens on a model, refits by keyboard, and keeps its state in the address', async () => {
    const page = await open(hosts.isolated.url);
    await settled(page);
    expect(await page.locator('.panel').count()).toBe(2);
    expect(await page.locator('[data-role=plane]').count()).toBe(2);
    const before = await drawing(page, 'plane');
    await page.getByLabel('c3 slider').press('End');
    await eventually(() => drawing(page, 'plane')).not.toBe(before);

    await page.locator('.stage').first().press('ArrowUp');
    await page.keyboard.press('Enter');
    await eventually(() => page.url()).toMatch(/a\.c3=.*;0,0\.1,0$/);
    await page.reload();
    await settled(page);
    expect(Number(await page.getByLabel('c3', { exact: true }).inputValue())).toBeGreaterThan(1);
    expect(await downloaded(page, page.locator('.panel .save').first())).toContain(await drawing(page, 'plane'));

    await page.getByLabel('c1', { exact: true }).fill('-1');
    await page.keyboard.press('Enter');
    expect(await page.getByRole('alert').textContent()).toMatch(/c1.* above 0/);
  });

  test('every view fits a narrow screen', async () => {
    const page = await open(`${hosts.isolated.url}#task=semi-supervised`, { viewport: { width: 360, height: 700 } });
    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    await settled(page);
    expect(await width()).toBe(360);
    await page.getByLabel('My data').check();
    await button(page, 'Wines, labelled').click();
    await page.getByRole('radio', { name: 'Cluster' }).check();
    await page.getByLabel('Method').selectOption('kmeans');
    await button(page, 'Cluster').click();
    const clusters = column('cluster', await downloaded(page, button(page, 'Download table')));
    expect(await width()).toBe(360);
    expect(clusters).toEqual(
      column('cluster', run(['cluster', example('wine'), '--method', 'kmeans', '--truth', 'class']).stdout),
    );
  });

  describe.each(['isolated', 'plain'])('on the %s host', (host) => {
    test('its predictions are Node’s, and the command line loads its model', async () => {
      const page = await openTable(example('wdbc'), host);
      const [worker] = page.workers();
      await worker.evaluate(countSharedChunks);
      await trainWith(page, 'tbsvm');
      const predictions = column('prediction', await downloaded(page, button(page, 'Download table')));
      write('browser.json', await downloaded(page, button(page, 'Download model')));
      run(['train', example('wdbc'), '--method', 'tbsvm', '--no-tune', '--out', 'node.json']);
      expect(predictions).toHaveLength(569);
      for (const model of ['browser.json', 'node.json'])
        expect(column('prediction', run(['predict', model, example('wdbc')]).stdout)).toEqual(predictions);

      const cores = await page.evaluate(() => navigator.hardwareConcurrency);
      const threads = host === 'isolated' ? Math.min(cores, 8) : 1;
      expect(await page.locator('.privacy').textContent()).toContain(`on ${threads} thread`);
      expect((await worker.evaluate(() => globalThis.chunksLeftToOthers)) > 0).toBe(threads > 1);
    });

    test('a linear program gives Node’s numbers', async () => {
      const file = write('sinc.csv', csv('x,y', sinc({ rows: 60 })));
      const page = await openTable(join(folder, file), host);
      await trainWith(page, 'stpisvr');
      const values = column('prediction', await downloaded(page, button(page, 'Download table')));
      run(['train', file, '--method', 'stpisvr', '--no-tune', '--out', 'node.json']);
      const expected = column('prediction', run(['predict', 'node.json', file]).stdout);
      expect(values.map(Number)).toEqual(expected.map((value) => expect.closeTo(Number(value), 8)));
      expect(await page.getByRole('img', { name: 'Bounds' }).count()).toBe(1);
    });
  });

  test('the labelling loop asks about the least sure rows, and refits on the answers', async () => {
    const [header, ...rows] = readFileSync(example('iris'), 'utf8').replaceAll('setosa', HOSTILE).trim().split('\n');
    const withLabels = (kept) =>
      write(
        'few.csv',
        [header, ...rows.map((row, i) => (i % 25 === 0 || kept.includes(i) ? row : row.replace(/[^,]*$/, '')))].join(
          '\n',
        ),
      );
    const page = await openTable(join(folder, withLabels([])));
    await button(page, 'Label').click();
    const confidence = column('confidence', await downloaded(page, button(page, 'Download table'))).map(Number);
    const first = page.locator('.questions tbody tr').first();
    const row = Number(await first.locator('th').textContent()) - 2;
    expect(confidence[row]).toBe(Math.min(...confidence));

    await first.getByRole('button', { name: rows[row].split(',').at(-1) }).click();
    await button(page, 'Refit with 1 change').click();
    await page.getByText('rest on 1 answer').waitFor();
    const [inBrowser, inNode] = [
      await downloaded(page, button(page, 'Download table')),
      run(['label', withLabels([row])]).stdout,
    ];
    expect(column('inferred', inBrowser)[row]).toBe('false');
    for (const name of ['class', 'inferred']) expect(column(name, inBrowser)).toEqual(column(name, inNode));
    expect(await page.locator('img').count()).toBe(0);
  });

  test('Cancel ends the work, and the next job runs', async () => {
    const page = await openTable(join(folder, write('board.csv', csv('a,b,class', checkerboard({ rows: 20_000 })))));
    await button(page, 'Train').click();
    await page.getByText('Tuning…').waitFor();
    await button(page, 'Cancel').click();
    await page.getByText('Cancelled.').waitFor();
    await eventually(() => page.workers().filter((worker) => !worker.url().startsWith('blob:')).length).toBe(0);
    expect(await page.getByLabel('Results').count()).toBe(0);
    await page.getByLabel('Method').selectOption('lstsvm');
    await page.getByLabel('kernel').selectOption('linear');
    await trainWith(page, 'lstsvm');
    await page.getByLabel('Results').waitFor();
  });

  test('names and labels stay text, and a bad file gets the library’s message', async () => {
    const text = readFileSync(example('iris'), 'utf8')
      .replace('class', HOSTILE)
      .replace('sepal_width', `${HOSTILE}2`)
      .replaceAll('setosa', HOSTILE);
    const page = await open(hosts.isolated.url);
    await settled(page);
    const dataTransfer = await page.evaluateHandle((contents) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([contents], 'dropped.csv'));
      return transfer;
    }, text);
    await page.dispatchEvent('main', 'drop', { dataTransfer });
    await page.getByLabel('Target').waitFor();
    await trainWith(page, 'svm');
    expect(await page.locator('.results h2').textContent()).toContain(HOSTILE);
    expect(await page.locator('img').count()).toBe(0);

    await page
      .locator('input[type=file]')
      .setInputFiles({ name: 'a.pdf', mimeType: 'application/pdf', buffer: Buffer.from('%PDF-1.4') });
    expect(await page.getByRole('alert').textContent()).toContain('The file is a PDF');
  });
});
