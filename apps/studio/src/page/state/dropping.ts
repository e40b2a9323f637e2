import { readCaseFile } from '@oseen/dataflow';
import { filesNamedBy } from '@oseen/dataflow/internal';
import { decodeText } from '@oseen/io';
import { signal } from '@preact/signals';
import type { Files } from '../../messages.js';
import { alertText, raise } from './alert.js';
import { boundaryEntries } from './boundary-keys.js';
import { readItems, type Item } from './dropped-items.js';
import { openCase, openNew } from './navigation.js';
import type { OpenCase } from './open-case.js';
import { guessCase } from './solver-worker.js';

const CASE = /^[^/]*\.(ya?ml|json)$/i;
const WAVEFORM = /^[^/]*\.(csv|tsv|txt|dat|flow)$/i;

/** The names of the files that are being read. */
export const reading = signal<string>();

const baseName = (path: string): string => path.split(/[/\\]/).at(-1) ?? path;
const stem = (name: string): string => name.replace(/(?<=.)\.\w+(\.gz)?$/, '');

/** Those of the dropped files that a case names, under its paths. A browser tells only the last part of a path. */
function namedIn(content: unknown, dropped: Files): Files {
  const matches = filesNamedBy(content).flatMap(({ path }) => {
    const own = path.replace(/[/\\]+$/, '');
    return [...dropped].flatMap(([name, bytes]) => {
      const [first, ...rest] = name.split('/');
      return name === path
        ? [[path, bytes] as const]
        : first === baseName(own)
          ? [[[own, ...rest].join('/'), bytes] as const]
          : [];
    });
  });
  return new Map(matches);
}

/** Several files are the faces of one surface, as in a folder. */
async function openGeometry(parts: readonly (readonly [string, Uint8Array])[]): Promise<void> {
  const tops = new Set(parts.map(([name]) => name.split('/')[0]));
  const [path] = tops.size === 1 ? tops : ['faces'];
  const files = new Map(parts.map(([name, bytes]) => [tops.size === 1 ? name : `${path}/${name}`, bytes]));
  openNew({ name: stem(path), text: await guessCase(path, files), files });
}

/** Makes a waveform the flow of the selected inflow, or of the only one. */
function driveWith(open: OpenCase | undefined, name: string, bytes: Uint8Array): void {
  if (!open)
    throw new Error(`${name} is a waveform, which needs a case. Open a case or a mesh first, then drop it again.`);
  const inflows = boundaryEntries(open).filter(
    ({ condition }) => (condition as { type?: unknown } | null)?.type === 'inflow',
  );
  const target =
    inflows.length === 1 ? inflows[0] : inflows.find(({ names }) => names.includes(open.selected.value ?? ''));
  if (!target)
    throw new Error(`${name} is a waveform. Select a boundary of the type inflow for it, then drop it again.`);
  const path = ['boundaries', target.key];
  open.addFiles(new Map([[name, bytes]]));
  open.edit([[...path, 'meanVelocity'], null], [[...path, 'flow'], { file: name }]);
  open.selected.value = target.names[0];
}

async function take(dropped: Files): Promise<void> {
  const [cases, open] = [[...dropped].filter(([name]) => CASE.test(name)), openCase()];
  if (cases.length > 1) throw new Error('Drop one case at a time, with the files that it names.');
  if (cases.length === 1) {
    const [[name, bytes]] = cases;
    const { content } = readCaseFile(bytes, name);
    return openNew({ name: stem(name), text: decodeText(bytes), files: namedIn(content, dropped) });
  }
  const named = namedIn(open?.reading.value.content, dropped);
  if (open && named.size > 0) {
    open.addFiles(named);
    open.setText(open.text.value);
  }
  const rest = [...dropped].filter(([, bytes]) => ![...named.values()].includes(bytes));
  const [shapes, waveforms] = [false, true].map((wanted) => rest.filter(([name]) => WAVEFORM.test(name) === wanted));
  if (waveforms.length > 1) throw new Error('Drop one waveform at a time, or a case that names them all.');
  if (shapes.length > 0) await openGeometry(shapes);
  for (const [name, bytes] of waveforms) driveWith(openCase(), name, bytes);
}

/** Takes a case, a mesh, a surface or a waveform. If that fails, what is open stays as it is. */
export async function takeFiles(items: readonly Item[]): Promise<void> {
  [alertText.value, reading.value] = [undefined, items.map(({ name }) => name).join(', ')];
  try {
    await take(await readItems(items));
  } catch (error) {
    raise(error);
  }
  reading.value = undefined;
}
