// Compares what the built packages export with their committed reports. With --update, it rewrites the reports.
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { repositoryPath, scratchFolder, workspacesIn } from '@oseen/tools/testing';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';

/** These hand out values whose inner types a user never names. Their reports show those types without `export`. */
const WITH_UNEXPORTED_TYPES = ['packages/dataflow', 'packages/fem', 'packages/models'];

const update = process.argv.includes('--update');
using scratch = scratchFolder();

/** Every entry with types is a promise, except the one for sibling packages. */
const entries = workspacesIn('packages').flatMap(({ folder, exports = {} }) =>
  Object.entries(exports).flatMap(([subpath, target]) => {
    if (typeof target === 'string' || subpath === './internal') return [];
    const name = `${basename(folder)}${subpath.slice(1).replace('/', '-')}.api.md`;
    return [{ folder, name, types: repositoryPath(`${folder}/${target.types}`) }];
  }),
);

const configs = entries.map(({ folder, name, types }) =>
  ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: repositoryPath(`${folder}/package.json`),
    configObject: {
      projectFolder: repositoryPath(folder),
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: { compilerOptions: { module: 'NodeNext', lib: ['ESNext', 'DOM'], skipLibCheck: true } },
      },
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName: name,
        reportFolder: scratch.path(),
        reportTempFolder: scratch.path('unused'),
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } },
        extractorMessageReporting: {
          default: { logLevel: ExtractorLogLevel.None },
          'ae-forgotten-export': {
            logLevel: WITH_UNEXPORTED_TYPES.includes(folder) ? ExtractorLogLevel.None : ExtractorLogLevel.Error,
          },
          'ae-undocumented': { logLevel: ExtractorLogLevel.None },
        },
      },
    },
  }),
);
// One program for all packages saves reading the same declarations for each.
const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: entries.map(({ types }) => types) });

const problems: string[] = [];
entries.forEach(({ folder, name }, k) => {
  Extractor.invoke(configs[k], {
    compilerState,
    localBuild: true,
    messageCallback(message) {
      message.handled = true;
      if (message.logLevel === ExtractorLogLevel.Error)
        problems.push(message.formatMessageWithLocation(repositoryPath('')));
    },
  });
  const [report, committed] = [readFileSync(scratch.path(name), 'utf8'), repositoryPath(`${folder}/${name}`)];
  for (const [, declaration] of report.matchAll(/^\/\/ @public \(undocumented\)\n(export .{0,80})/gm))
    problems.push(`${folder}: no doc comment on: ${declaration}`);
  if (update) copyFileSync(scratch.path(name), committed);
  else if (!existsSync(committed) || readFileSync(committed, 'utf8') !== report)
    problems.push(`${folder}/${name} is out of date. Run "npm run api", and review the difference.`);
});

for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
