import { repositoryPath } from '@oseen/tools/testing';
import { existsSync, readdirSync } from 'node:fs';

const namesIn = (folder: string, recursive = false): string[] =>
  readdirSync(repositoryPath(folder), { recursive, encoding: 'utf8' }).map((name) => `${folder}/${name}`);

/** The README, the manual, and the README of each package and app, by their paths in the repository. */
export const markdownPages = (): string[] =>
  [
    'README.md',
    ...namesIn('docs', true).filter((path) => path.endsWith('.md')),
    ...[...namesIn('packages'), ...namesIn('apps')].map((folder) => `${folder}/README.md`),
  ].filter((path) => existsSync(repositoryPath(path)));
