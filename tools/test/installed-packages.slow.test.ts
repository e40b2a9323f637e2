import {
  examplesOn,
  hasChromium,
  launchChromium,
  repositoryPath,
  scratchFolder,
  workspacesIn,
} from '@oseen/tools/testing';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { build, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { install, pack, runIn, withSiblings } from './installing.js';

const IN_A_BROWSER = ['@oseen/linalg', '@oseen/fem', '@oseen/dataflow'];
const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

/** Runs the example on the page, and then in a worker, which is where a team of threads may start. */
const SITE = {
  'index.html': '<link rel="icon" href="data:," /><script type="module" src="page.js"></script>',
  'page.js': `
    await import('./example.js');
    const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }) => (data.line ? console.log(data.line) : (globalThis.outcome = data));
    worker.onerror = ({ message }) => reportError(new Error(message));`,
  'worker.js': `
    import { useThreads } from '@oseen/kernels';
    let helpers = 0;
    globalThis.Worker = class extends Worker {
      constructor(...args) {
        super(...args);
        helpers++;
      }
    };
    console.log = (...words) => postMessage({ line: words.join(' ') });
    useThreads(2);
    await import('./example.js');
    postMessage({ isolated: crossOriginIsolated, hasTeam: helpers > 0 });`,
};

const scratch = scratchFolder();
let tarballs: Record<string, string>;

beforeAll(async () => void (tarballs = await pack(scratch.path(), '--workspaces')), 300_000);
afterAll(() => scratch[Symbol.dispose](), 300_000);

test.each(workspacesIn('packages', 'apps').filter((workspace) => !workspace.private))(
  'publint has nothing to say about $name',
  async ({ name }) => {
    const { messages, pkg } = await publint({ pack: { tarball: new Uint8Array(readFileSync(tarballs[name])).buffer } });
    expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
  },
);

describe.each(workspacesIn('packages'))('$name, installed alone', ({ name, folder, exports = {} }) => {
  const project = scratch.path(basename(folder));
  let code: string, output: string;

  beforeAll(async () => {
    [{ code, output }] = examplesOn(`${folder}/README.md`);
    await install(project, ...withSiblings(name).map((sibling) => tarballs[sibling]));
    writeFileSync(join(project, 'example.js'), code);
  }, 300_000);

  test('runs the example of its README', async () => {
    expect(await runIn(project, process.execPath, 'example.js')).toBe(output);
  });

  test('has types that pass a strict check, with that example', async () => {
    const entries = Object.keys(exports).filter((subpath) => typeof exports[subpath] !== 'string');
    const imports = entries.map((subpath, k) => `export type * as entry${k} from '${name}${subpath.slice(1)}';\n`);
    writeFileSync(join(project, 'typed.ts'), code + imports.join(''));
    const flags = '--noEmit --strict --module NodeNext --target ES2022 --skipDefaultLibCheck'.split(' ');
    if (code.includes("'node:")) flags.push('--types', 'node', '--typeRoots', repositoryPath('node_modules/@types'));
    const tsc = repositoryPath('node_modules/typescript/bin/tsc');
    expect(await runIn(project, process.execPath, tsc, ...flags, 'typed.ts')).toBe('');
  });

  if (!IN_A_BROWSER.includes(name)) return;

  test.skipIf(!hasChromium)('runs it from a Vite build in Chromium, isolated or not', async () => {
    for (const [file, text] of Object.entries(SITE)) writeFileSync(join(project, file), text);
    const config = { root: project, configFile: false, logLevel: 'error', worker: { format: 'es' } } as const;
    await build(config);
    await using browser = await launchChromium();
    for (const isolated of [false, true]) {
      const headers = isolated ? ISOLATION : {};
      const server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0, headers } });
      try {
        const page = await browser.newPage();
        let printed = '';
        page.on('console', (message) => (printed += `${message.text()}\n`));
        const failure = new Promise((_, reject) => page.on('pageerror', reject));
        await page.goto(server.resolvedUrls?.local[0] ?? '');
        await Promise.race([page.waitForFunction('globalThis.outcome', null, { timeout: 120_000 }), failure]);
        expect(await page.evaluate('outcome')).toEqual({ isolated, hasTeam: isolated });
        expect(printed).toBe(output + output);
      } finally {
        await server.close();
      }
    }
  });
});
