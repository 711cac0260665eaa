import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { TwinfoldError } from '@twinfold/core';
import type { StudioFlags } from '../commands/studio.ts';
import { interrupted } from '../io/exit.ts';
import { studioServer } from '../studio/server.ts';

const LOOPBACK = '127.0.0.1';
/** A steady port keeps bookmarked playgrounds working. */
const USUAL_PORT = 7430;

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const fault = { EADDRINUSE: 'is in use', EACCES: 'needs privileges' }[(error as NodeJS.ErrnoException).code ?? ''];
    throw fault ? new TwinfoldError('invalid-option', `Port ${port} ${fault}. Choose another with --port.`) : error;
  }
}

export async function runStudio({ port }: StudioFlags): Promise<void> {
  const server = studioServer();
  await (port === undefined ? listen(server, USUAL_PORT).catch(() => listen(server, 0)) : listen(server, port));
  process.stdout.write(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/\n`);
  process.stderr.write('Open this address in a browser. Ctrl-C stops the studio.\n');
  if (!interrupted.aborted) await once(interrupted, 'abort');
  server.close();
  server.closeAllConnections();
}
