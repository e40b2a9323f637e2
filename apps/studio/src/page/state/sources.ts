// The cases that come from the server: the examples, and the one that `oseen studio` was given.
import { filesNamedBy } from '@oseen/dataflow/internal';
import type { Example } from '../examples.js';
import { contentOf } from './case-text.js';
import type { CaseSource } from './library.js';

async function fetched(url: string): Promise<Response> {
  const response = await fetch(url).catch(() => undefined);
  if (!response) throw new Error('The server does not answer. Start "oseen studio" again, and reload.');
  if (!response.ok) throw new Error(`Cannot load ${url}. ${(await response.text()).slice(0, 500)}`);
  return response;
}

async function fetchFiles(paths: readonly string[], urlOf: (path: string) => string): Promise<CaseSource['files']> {
  const bytesOf = async (path: string): Promise<Uint8Array> =>
    new Uint8Array(await (await fetched(urlOf(path))).arrayBuffer());
  return new Map(await Promise.all(paths.map(async (path) => [path, await bytesOf(path)] as const)));
}

export async function exampleCase({ name, title, view }: Example): Promise<CaseSource> {
  const text = await (await fetched(`examples/${name}.yaml`)).text();
  const paths = filesNamedBy(contentOf(text, name)).map(({ path }) => path);
  return { name, title, view, text, files: await fetchFiles(paths, (path) => `examples/${path}`) };
}

interface Served {
  readonly name: string;
  readonly text: string;
  /** Those of the named files that exist. */
  readonly paths: readonly string[];
}

/** null on a static site, and where the command was given no case. */
export const servedCase = async (): Promise<Served | null> =>
  (await fetched('served.json')).json() as Promise<Served | null>;

export const withServedFiles = async ({ name, text, paths }: Served): Promise<CaseSource> => ({
  name,
  text,
  files: await fetchFiles(paths, (path) => `served?path=${encodeURIComponent(path)}`),
});
