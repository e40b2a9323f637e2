import { filesNamedBy } from '@oseen/dataflow/internal';
import { strToU8, zipSync } from 'fflate';
import { edited, type Edit } from './case-text.js';
import type { OpenCase } from './open-case.js';

/** Long enough for the browser to have begun the download. */
const URL_LIFE = 60_000;

export function download(name: string, content: string | Uint8Array | Blob): void {
  const url = URL.createObjectURL(new Blob([content as BlobPart]));
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), URL_LIFE);
}

/** A path that stays inside the folder that it starts from. */
const confined = (path: string): string =>
  path
    .split(/[/\\:]/)
    .flatMap((part) => (part === '..' ? 'up' : part === '.' ? [] : part || []))
    .join('/');

/** The case with the files that it names, wherever those were, so that it runs where it is unpacked. */
export function zipOf({ name, text, files, reading }: OpenCase): Uint8Array {
  const edits = filesNamedBy(reading.value.content).flatMap(({ key, path }): Edit[] =>
    confined(path) === path ? [] : [[key, confined(path) || '.']],
  );
  const entries = [...files.value].map(([path, bytes]) => [confined(path), bytes] as const);
  const yaml = strToU8(edits.length > 0 ? edited(text.value, edits) : text.value);
  return zipSync({ ...Object.fromEntries(entries), [`${name}.yaml`]: yaml }, { level: 1 });
}
