import { oseen, scratchFolder, serveStudio } from '@oseen/tools/testing';
import { mkdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';

const CASE = `mesh: { file: faces }
boundaries:
  inlet: { type: inflow, flow: { file: ../flow 1.csv } }
  outlet: { type: outflow, pressure: { file: missing.csv } }
`;

describe('oseen studio', () => {
  const folder = scratchFolder();
  let studio;

  /** Unlike `fetch`, this sends the path and the Host header just as they are given. */
  const ask = (path, options = {}) =>
    new Promise((resolve, reject) => {
      request({ host: '127.0.0.1', port: new URL(studio.url).port, path, ...options }, async (response) => {
        const body = Buffer.concat(await response.toArray()).toString();
        resolve({ status: response.statusCode, headers: response.headers, body });
      })
        .on('error', reject)
        .end();
    });

  beforeAll(async () => {
    mkdirSync(folder.path('work/faces'), { recursive: true });
    const files = { 'case.yaml': CASE, '../flow 1.csv': '0,1', 'faces/wall.stl': 'solid' };
    const others = { 'notes.csv': 'private', 'faces/notes.txt': 'private' };
    for (const [path, text] of Object.entries({ ...files, ...others })) writeFileSync(folder.path('work', path), text);
    studio = await serveStudio(folder.path('work/case.yaml'));
  }, 60_000);
  afterAll(() => [studio, folder].forEach((resource) => resource[Symbol.dispose]()));

  it('serves the app on 127.0.0.1, with the headers that shared memory needs', async () => {
    expect(new URL(studio.url).hostname).toBe('127.0.0.1');
    for (const [path, type] of [
      ['/', 'text/html'],
      ['/solver.js', 'text/javascript'],
    ]) {
      expect((await ask(path)).headers).toMatchObject({
        'content-type': expect.stringContaining(type),
        'cross-origin-opener-policy': 'same-origin',
        'cross-origin-embedder-policy': 'require-corp',
      });
    }
  });

  it('gives out the case and the files that it names', async () => {
    const served = JSON.parse((await ask('/served.json')).body);
    expect(served).toEqual({ name: 'case', text: CASE, paths: ['faces/wall.stl', '../flow 1.csv'] });
    expect((await ask(`/served?path=${encodeURIComponent('../flow 1.csv')}`)).body).toBe('0,1');
  });

  it('gives out nothing else', async () => {
    const beside = ['notes.csv', 'faces/notes.txt', 'faces', 'faces/../notes.csv', folder.path('work/notes.csv'), ''];
    const paths = [
      ...beside.flatMap((path) => [`/served?path=${encodeURIComponent(path)}`, `/served/${path}`]),
      ...['/notes.csv', '/../main.js', '/%2e%2e/main.js', '/examples/../../main.js', '/examples', '/%', '//'],
    ];
    for (const path of paths) expect([path, (await ask(path)).status]).toEqual([path, 404]);
    expect((await ask('/', { method: 'PUT' })).status).toBe(405);
  });

  it('refuses a foreign Host header', async () => {
    for (const host of ['other.test', '127.0.0.1.other.test', 'other.test:80', 'localhost@other.test']) {
      const { status, body } = await ask('/served.json', { headers: { host } });
      expect([host, status, body.includes('inflow')]).toEqual([host, 403, false]);
    }
    expect((await ask('/served.json', { headers: { host: 'localhost:8000' } })).status).toBe(200);
  });

  it('says what is wrong with a port or a case', async () => {
    const { port } = new URL(studio.url);
    const [taken, missing] = await Promise.all([
      oseen('studio', '--port', port).ended,
      oseen('studio', folder.path('none.yaml'), '--port', '0').ended,
    ]);
    expect(taken).toMatchObject({ status: 2, stderr: expect.stringContaining(`port ${port}: another program`) });
    expect(missing).toMatchObject({ status: 2, stderr: expect.stringContaining('none.yaml: there is no such file') });
  });
});
