import { repositoryPath, start, workspacesIn } from '@oseen/tools/testing';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Runs a command that must succeed, and gives its standard output. */
export async function runIn(folder: string, command: string, ...args: string[]): Promise<string> {
  const { status, stdout, stderr } = await start(command, args, {}, folder).ended;
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

/** Packs what has been built into a folder, and gives each tarball's path by the name of its package. */
export async function pack(folder: string, ...flags: string[]): Promise<Record<string, string>> {
  const args = ['pack', '--ignore-scripts', '--json', '--pack-destination', folder, ...flags];
  const packed = JSON.parse(await runIn(repositoryPath(''), 'npm', ...args)) as { name: string; filename: string }[];
  return Object.fromEntries(packed.map(({ name, filename }) => [name, join(folder, filename)]));
}

/** Makes an empty project, and installs into it. */
export async function install(folder: string, ...args: string[]): Promise<void> {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  await runIn(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...args);
}

/** A package, and all of ours that it needs according to the manifests. */
export function withSiblings(name: string): string[] {
  const packages = workspacesIn('packages');
  const needed = new Set([name]);
  for (const next of needed) {
    const { dependencies = {} } = packages.find((workspace) => workspace.name === next) ?? {};
    for (const dependency in dependencies) if (dependency.startsWith('@oseen/')) needed.add(dependency);
  }
  return [...needed];
}
