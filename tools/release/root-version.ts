// The repository installs as the command, but Changesets does not version the root of a workspace.
import { readJson, repositoryPath } from '@oseen/tools/testing';
import { writeFileSync } from 'node:fs';

const { version } = readJson<{ version: string }>(repositoryPath('apps/cli/package.json'));
const root = repositoryPath('package.json');
writeFileSync(root, `${JSON.stringify({ ...readJson<object>(root), version }, undefined, 2)}\n`);
