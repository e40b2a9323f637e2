import { readdirSync, readFileSync } from 'node:fs';
import type { Metafile } from 'esbuild';

function notice(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8')) as Record<
    string,
    string
  >;
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version}\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8').trim() : `Licence: ${license}`}`;
}

/** The licence of each library that went into a bundle. */
export function licencesOf({ outputs }: Metafile): string {
  const bundled = Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs));
  const libraries = new Set(bundled.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return [...libraries].sort().map(notice).join('\n\n\n');
}
