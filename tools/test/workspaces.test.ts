import { examplesOn, oseen, readJson, repositoryPath, workspacesIn, type Manifest } from '@oseen/tools/testing';
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const workspaces = workspacesIn('packages', 'apps');
const packages = workspacesIn('packages');
const published = workspaces.filter((workspace) => !workspace.private);

const text = (path: string): string => readFileSync(repositoryPath(path), 'utf8');

function referencesOf(folder: string): string[] {
  const { references = [] } = readJson<{ references?: { path: string }[] }>(repositoryPath(`${folder}/tsconfig.json`));
  return references.map(({ path }) => posix.join(folder, path)).sort();
}

test('the build checks the types of every package and app', () => {
  expect(referencesOf('.')).toEqual(workspaces.map(({ folder }) => folder).sort());
});

test.each(workspaces)('tsconfig.json of $name refers to the packages that it depends on', (workspace) => {
  const used = packages.filter(({ name }) => name in { ...workspace.dependencies, ...workspace.devDependencies });
  expect(referencesOf(workspace.folder)).toEqual(used.map(({ folder }) => folder).sort());
});

test('the packages, their dependencies on each other and the command have one version', async () => {
  const { version } = readJson<Manifest>(repositoryPath('package.json'));
  const siblings = published.flatMap(({ dependencies = {} }) =>
    Object.entries(dependencies).flatMap(([name, range]) => (name.startsWith('@oseen/') ? [range] : [])),
  );
  expect(new Set([...published.map((workspace) => workspace.version), ...siblings])).toEqual(new Set([version]));
  expect((await oseen('--version').ended).stdout).toBe(`${version}\n`);
});

test.each(published)('$name has the licence', ({ folder }) => {
  expect(text(`${folder}/LICENSE`)).toBe(text('LICENSE'));
});

test.each(packages)('the README of $name has an example in plain JavaScript', ({ folder }) => {
  expect(examplesOn(`${folder}/README.md`)[0]?.language).toBe('js');
});
