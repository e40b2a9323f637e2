import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { causeOf, InputError } from '../errors.js';
import { SITE } from '../installation.js';
import { readServedCase } from '../studio/served-case.js';
import { studioServer } from '../studio/server.js';
import { say } from '../terminal/terminal.js';

/** A browser keeps cases for each port apart, so the studio stays on one where it can. */
export const DEFAULT_PORT = 8710;

const listen = (server: Server, port: number): Promise<unknown> => once(server.listen(port, '127.0.0.1'), 'listening');

/** `oseen studio`: serves the app until Ctrl-C is pressed. */
export async function studio(casePath: string | undefined, { port }: { readonly port?: number }): Promise<number> {
  if (!existsSync(SITE)) throw new InputError('The studio has not been built. Run "npm run build".');
  if (casePath) readServedCase(casePath);
  const server = studioServer(SITE, casePath);
  await listen(server, port ?? DEFAULT_PORT).catch((error: unknown) => {
    if (port === undefined) return listen(server, 0);
    throw new InputError(`Cannot use port ${port}: ${causeOf(error)}. Choose another --port.`);
  });
  const stopped = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
  say(`The studio is at http://127.0.0.1:${(server.address() as AddressInfo).port}/ until you press Ctrl-C.`);
  await stopped;
  server.close().closeAllConnections();
  return 0;
}
