import { existsSync, readdirSync } from 'node:fs';
import { readJson, repositoryPath } from './command.js';

export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly private?: boolean;
  readonly exports?: Readonly<Record<string, string | { readonly types: string }>>;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly optionalDependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
}

/** A package or an app, with its folder from the root of the repository. */
export type Workspace = Manifest & { readonly folder: string };

export const workspacesIn = (...parents: ('packages' | 'apps')[]): Workspace[] =>
  parents
    .flatMap((parent) => readdirSync(repositoryPath(parent)).map((name) => `${parent}/${name}`))
    .filter((folder) => existsSync(repositoryPath(`${folder}/package.json`)))
    .map((folder) => ({ ...readJson<Manifest>(repositoryPath(`${folder}/package.json`)), folder }));
