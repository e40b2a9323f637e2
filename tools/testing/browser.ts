import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser } from 'playwright-core';
import { oseen } from './command.js';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);

export const hasChromium = executablePath !== undefined;

const QUIET = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map((name) => `--disable-${name}`);

/** The system's Chromium, with no window and no traffic of its own. */
export async function launchChromium(...flags: string[]): Promise<Browser> {
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath, args: [...QUIET, ...flags] });
}

/** Starts the built `oseen studio` on a free port. */
export async function serveStudio(...args: string[]): Promise<{ readonly url: string } & Disposable> {
  const server = oseen('studio', ...args, '--port', '0');
  return { url: await server.says(/http:\S+\//), [Symbol.dispose]: () => void server.child.kill() };
}
