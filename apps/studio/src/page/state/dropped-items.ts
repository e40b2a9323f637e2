import type { Files } from '../../messages.js';

/** A file, or a folder that was dropped. */
export type Item = File | FileSystemEntry;

const MAX_MEBIBYTES = 500;
const MAX_FILES = 1000;

async function* filesIn(item: Item, above = ''): AsyncGenerator<[path: string, file: File]> {
  const path = above + item.name;
  if (item instanceof File) return yield [path, item];
  if (item.isFile)
    return yield [path, await new Promise((resolve, reject) => (item as FileSystemFileEntry).file(resolve, reject))];
  const reader = (item as FileSystemDirectoryEntry).createReader();
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return;
    for (const entry of batch) yield* filesIn(entry, `${path}/`);
  }
}

/** The content of files and folders, by their paths. */
export async function readItems(items: readonly Item[]): Promise<Files> {
  const files = new Map<string, Uint8Array>();
  let bytes = 0;
  for (const item of items) {
    for await (const [path, file] of filesIn(item)) {
      bytes += file.size;
      if (bytes > MAX_MEBIBYTES * 2 ** 20 || files.size === MAX_FILES) {
        throw new Error(
          `${item.name} goes past the limit of ${MAX_MEBIBYTES} MiB and ${MAX_FILES} files. Drop only what the case needs.`,
        );
      }
      files.set(path, new Uint8Array(await file.arrayBuffer()));
    }
  }
  if (files.size === 0) throw new Error('There is no file in what was dropped.');
  return files;
}
