import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import { extname, join, relative, sep } from 'node:path';
import { messageOf } from '../errors.js';
import { readServedCase } from './served-case.js';

const HEADERS = {
  // These two let the page share memory between threads.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  // Unlike the policy in the page itself, this one binds its workers too.
  'Content-Security-Policy':
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

const [TEXT, BYTES] = ['text/plain; charset=utf-8', 'application/octet-stream'];
const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.webp': 'image/webp',
  '.txt': TEXT,
  '.yaml': TEXT,
};

type Answer = [status: number, type: string, body: string | Uint8Array];

/** A site that points its own name at 127.0.0.1 could otherwise read the case. Any port will do, as through a tunnel. */
const isLocal = (host = ''): boolean => /^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(host);

/** Every file of the app, by its address. No path is ever made from a request. */
function filesIn(site: string): Map<string, string> {
  const files = readdirSync(site, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const places = files.map(({ parentPath, name }) => join(parentPath, name));
  return new Map(places.map((place) => [`/${relative(site, place).replaceAll(sep, '/')}`, place]));
}

/** Gives out the app in the folder `site`, a case and the files that it names, and nothing else. */
export function studioServer(site: string, casePath?: string): Server {
  const app = filesIn(site);

  function answer({ method, headers, url = '' }: IncomingMessage): Answer {
    if (!isLocal(headers.host)) return [403, TEXT, 'The studio answers only as 127.0.0.1 or localhost.'];
    if (method !== 'GET' && method !== 'HEAD') return [405, TEXT, 'The studio only gives out files.'];
    const [, path, query] = /^([^?]*)\??(.*)$/.exec(url) ?? [];
    if (casePath && path === '/served.json') {
      const { name, text, files } = readServedCase(casePath);
      return [200, TYPES['.json'], JSON.stringify({ name, text, paths: [...files.keys()] })];
    }
    if (casePath && path === '/served') {
      const place = readServedCase(casePath).files.get(new URLSearchParams(query).get('path') ?? '');
      if (place) return [200, BYTES, readFileSync(place)];
    }
    const place = app.get(path === '/' ? '/index.html' : path);
    return place ? [200, TYPES[extname(place)] ?? BYTES, readFileSync(place)] : [404, TEXT, 'There is no such file.'];
  }

  return createServer((request, response) => {
    let [status, type, body]: Answer = [500, TEXT, ''];
    try {
      [status, type, body] = answer(request);
    } catch (error) {
      body = messageOf(error);
    }
    response.writeHead(status, { ...HEADERS, 'Content-Type': type }).end(body);
  });
}
