// Checks that each package and app declares exactly what its sources import.
import { repositoryPath, workspacesIn } from '@oseen/tools/testing';
import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';

/** The names of the packages that a file imports, for values or types. */
const importsOf = (file: string): string[] =>
  ts
    .preProcessFile(readFileSync(file, 'utf8'))
    .importedFiles.flatMap(({ fileName }) => /^(?!node:)(@[^/]+\/)?\w[^/]*/.exec(fileName)?.[0] ?? []);

const problems = workspacesIn('packages', 'apps').flatMap((workspace) => {
  const { folder, dependencies = {}, optionalDependencies, devDependencies = {} } = workspace;
  const sources = readdirSync(repositoryPath(`${folder}/src`), { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => repositoryPath(`${folder}/src/${file}`));
  const imported = new Set(sources.flatMap(importsOf));
  // The command ships as a bundle, so it needs its imports only to be built, with esbuild and the studio's site.
  const isBundle = folder === 'apps/cli';
  const declared = isBundle ? devDependencies : dependencies;
  const forTheBuild = isBundle ? ['esbuild', '@oseen/studio'] : [];
  return [
    ...[...imported]
      .filter((name) => !(name in { ...declared, ...optionalDependencies }))
      .map((name) => `${folder}/package.json lacks ${name}, which its sources import.`),
    ...Object.keys(declared)
      .filter((name) => !imported.has(name.replace('@types/', '')) && !forTheBuild.includes(name))
      .map((name) => `${folder}/package.json has ${name}, which its sources do not import.`),
  ];
});

for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
