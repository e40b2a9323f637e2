// The cases that the user has edited or dropped, in the browser's own storage.
import { del, get, set } from 'idb-keyval';
import type { Files, ViewChoice } from '../../messages.js';

export interface CaseSource {
  /** Without an extension. */
  readonly name: string;
  readonly title?: string;
  readonly text: string;
  readonly files: Files;
  readonly view?: ViewChoice;
}

export interface KeptCase extends Omit<CaseSource, 'files'> {
  readonly id: string;
  /** In milliseconds since 1970. */
  readonly changed: number;
}

const PREFIX = 'oseen-case:';

/** The text goes to local storage, which writes at once, so that a reload straight after an edit loses nothing. */
export function keepCase(id: string, source: Omit<CaseSource, 'files'>): void {
  localStorage.setItem(PREFIX + id, JSON.stringify({ ...source, id, changed: Date.now() }));
}

export const keepFiles = (id: string, files: Files): Promise<void> => set(PREFIX + id, files);

/** The latest first. */
export function keptCases(): KeptCase[] {
  try {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(PREFIX))
      .map((key) => JSON.parse(localStorage.getItem(key) ?? '') as KeptCase)
      .sort((a, b) => b.changed - a.changed);
  } catch {
    // A browser may forbid storage. The attempt to keep a case says so.
    return [];
  }
}

export async function keptCase(id: string): Promise<CaseSource> {
  const kept = keptCases().find((other) => other.id === id);
  if (!kept) throw new Error('This browser does not hold that case. Open its file again.');
  return { ...kept, files: (await get<Files>(PREFIX + id)) ?? new Map() };
}

export async function forgetCase(id: string): Promise<void> {
  localStorage.removeItem(PREFIX + id);
  await del(PREFIX + id);
}
