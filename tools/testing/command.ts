import { spawn, type ChildProcess } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const repositoryPath = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export interface Ended {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Running {
  readonly child: ChildProcess;
  readonly ended: Promise<Ended>;
  /** Resolves once standard error matches, from where the last match ended. */
  says(pattern: RegExp): Promise<string>;
}

export function start(command: string, args: readonly string[], env: NodeJS.ProcessEnv = {}, cwd?: string): Running {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  let [stdout, stderr, heard] = ['', '', 0];
  child.stdout.on('data', (chunk) => (stdout += chunk));
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const ended = new Promise<Ended>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, stdout, stderr }));
  });
  const says = (pattern: RegExp): Promise<string> =>
    new Promise((resolve, reject) => {
      const listen = (): void => {
        const match = pattern.exec(stderr.slice(heard));
        if (!match) return void child.stderr.once('data', listen);
        heard += match.index + match[0].length;
        resolve(match[0]);
      };
      listen();
      ended.then(() => reject(new Error(`The command ended without saying ${pattern}:\n${stderr}`)), reject);
    });
  return { child, ended, says };
}

export const OSEEN = repositoryPath('apps/cli/bin/oseen.js');

/** Starts the built `oseen` command. */
export const oseen = (...args: string[]): Running => start(process.execPath, [OSEEN, ...args]);

/** A temporary folder, which is removed with all that is in it. */
export function scratchFolder(): { path(...parts: string[]): string } & Disposable {
  const folder = mkdtempSync(join(tmpdir(), 'oseen-'));
  return {
    path: (...parts) => join(folder, ...parts),
    [Symbol.dispose]: () => rmSync(folder, { recursive: true, force: true }),
  };
}

/** The rows of a CSV file of numbers whose names hold no comma. */
export function readRows(path: string): Record<string, number>[] {
  const [names, ...rows] = readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(names.map((name, k) => [name, row[k] === '' ? NaN : Number(row[k])])));
}

export const readJson = <T>(path: string): T => JSON.parse(readFileSync(path, 'utf8')) as T;
