import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer, type Server, STATUS_CODES } from 'node:http';
import { createRequire } from 'node:module';
import { dirname, extname, join, sep } from 'node:path';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};
const PLAIN_TEXT = 'text/plain; charset=utf-8';

/** Any other name would be some site's own, pointed at this machine to get past the browser's same-origin rule. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const require = createRequire(import.meta.url);

/** The studio's files by their paths in a URL. They are read once, so no request ever reaches the disk. */
function studioFiles(): Map<string, { type: string; body: Buffer }> {
  const root = dirname(require.resolve('@twinfold/studio/index.html'));
  const names = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((name) =>
    statSync(join(root, name)).isFile(),
  );
  return new Map(
    names.map((name) => [
      `/${name.replaceAll(sep, '/')}`,
      { type: TYPES[extname(name)] ?? PLAIN_TEXT, body: readFileSync(join(root, name)) },
    ]),
  );
}

export function studioServer(): Server {
  const files = studioFiles();
  const headers: Record<string, string> = require('@twinfold/studio/headers.json');
  return createServer(({ method, url = '', headers: { host = '' } }, response) => {
    const [path] = url.split('?');
    const file = files.get(path === '/' ? '/index.html' : path);
    const status = !LOCAL_HOST.test(host) ? 403 : method !== 'GET' && method !== 'HEAD' ? 405 : file ? 200 : 404;
    const { type, body } =
      status === 200 && file ? file : { type: PLAIN_TEXT, body: Buffer.from(`${STATUS_CODES[status]}\n`) };
    // The names of the assets change with their contents.
    const lasting = status === 200 && path.startsWith('/assets/');
    response.writeHead(status, {
      ...headers,
      Allow: 'GET, HEAD',
      'Cache-Control': lasting ? 'max-age=31536000, immutable' : 'no-cache',
      'Content-Type': type,
      'Content-Length': body.length,
    });
    response.end(body);
  });
}
