import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { MAIN } from './cli.ts';

export const HOSTILE = '<img src=x onerror=alert(1)>';

export const CHROMIUM = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find(existsSync);
if (!CHROMIUM) process.stderr.write('There is no chromium on PATH, so the tests that need a browser are skipped.\n');

/** `twinfold studio` on a free port. */
export async function startStudio() {
  const child = spawn(process.execPath, [MAIN, 'studio', '--port', '0'], { stdio: ['ignore', 'pipe', 'ignore'] });
  const [line] = await once(child.stdout, 'data');
  return { url: String(line).trim(), child, stop: () => child.kill() };
}

/** The same files in a subfolder of a host that sends no special header. */
export async function startPlainHost() {
  const root = fileURLToPath(new URL('../../studio/dist', import.meta.url));
  const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
  const server = createServer(({ url }, response) => {
    const path = join(root, url.replace(/^\/tools\/studio/, '').replace(/\/$/, '/index.html'));
    if (!url.startsWith('/tools/studio/') || !existsSync(path)) return response.writeHead(404).end();
    response
      .writeHead(200, { 'Content-Type': types[extname(path)] ?? 'application/octet-stream' })
      .end(readFileSync(path));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}/tools/studio/`, stop: () => server.close() };
}

/** Opens pages, and fails a test whose page raised an error or a dialog, or asked for anything outside its own folder. */
export function useBrowser() {
  let browser: Browser;
  let faults = [];
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterEach(async () => {
    const found = [...faults];
    await Promise.all(browser.contexts().map((context) => context.close()));
    faults = [];
    expect(found).toEqual([]);
  });
  afterAll(() => browser?.close());
  return async (url, options) => {
    const page = await browser.newPage(options);
    const [home] = url.split('#');
    page.setDefaultTimeout(90_000);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => faults.push(`dialog: ${dialog.message()}`));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.context().on('request', (request) => {
      if (!request.url().startsWith(home) && !/^(blob|data):/.test(request.url())) faults.push(request.url());
    });
    await page.goto(url);
    return page;
  };
}

export async function downloaded(page, control) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return readFileSync(await download.path(), 'utf8');
}

export const eventually = (read) => expect.poll(read, { timeout: 90_000 });
