// The address says what is open: #example/NAME, #case/ID for a kept case, #served, or #gallery.
import { signal } from '@preact/signals';
import { EXAMPLES } from '../examples.js';
import { alertText, raise } from './alert.js';
import { keptCase, type CaseSource } from './library.js';
import { OpenCase } from './open-case.js';
import { prepareWorker } from './solver-worker.js';
import { exampleCase, servedCase, withServedFiles } from './sources.js';

export const screen = signal<OpenCase | 'gallery'>();
/** Of the case that `oseen studio` was given. */
export const servedName = signal<string>();

let visits = 0;

export const openCase = (): OpenCase | undefined => (screen.value === 'gallery' ? undefined : screen.value);

function show(source?: CaseSource, id?: string): void {
  openCase()?.run.end();
  screen.value = source ? new OpenCase(source, id) : 'gallery';
  document.title = source ? `${source.title ?? source.name} - Oseen Studio` : 'Oseen Studio';
  if (!source) prepareWorker();
}

/** Opens a case of the user's own. Going back leads to what was open before. */
export function openNew(source: CaseSource): void {
  visits++;
  history.pushState(null, '', location.href);
  show(source);
  openCase()?.keep();
}

async function sourceAt(kind: string, name: string): Promise<CaseSource | undefined> {
  const example = EXAMPLES.find((known) => known.name === name);
  if (kind === 'example' && example) return exampleCase(example);
  if (kind === 'case') return keptCase(name);
  const served = await servedCase();
  servedName.value = served?.name;
  return served && (kind === '' || kind === 'served') ? withServedFiles(served) : undefined;
}

/** Opens what the address names, or else the gallery. */
export async function followAddress(): Promise<void> {
  const [kind, name] = location.hash.slice(1).split('/');
  const visit = ++visits;
  alertText.value = undefined;
  prepareWorker();
  const source = await sourceAt(kind, name).catch((error: unknown) => void raise(error));
  if (visit === visits) show(source, kind === 'case' ? name : undefined);
}
