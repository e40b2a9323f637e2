import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { readFileSync } from 'node:fs';
import { inspect } from './commands/inspect.js';
import { run, type RunOptions } from './commands/run.js';
import { sweep, type SweepOptions } from './commands/sweep.js';
import { verify, type VerifyOptions } from './commands/verify.js';
import { EXIT, exitStatusOf, InputError, messageOf } from './errors.js';
import { say } from './terminal/terminal.js';

const MAX_THREADS = 256;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function threadCount(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_THREADS) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${MAX_THREADS}.`);
}

const exitWith = (status: number): void => void (process.exitCode = status);

const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as {
  version: string;
};
const program = new Command('oseen')
  .description('Finite elements for incompressible flow: blood flow and natural convection.')
  .version(version)
  .exitOverride();

const caseCommand = (name: string, description: string): Command =>
  program
    .command(name)
    .description(description)
    .argument('<case>', 'the YAML file of the case')
    .requiredOption('--out <dir>', 'the folder for the results')
    .option('--set <path=value>', 'override a key, as in fluid.viscosity=0.03 (repeatable)', collect)
    .option('--threads <n>', 'the number of threads (default: all cores, up to 8)', threadCount)
    .option('--overwrite', 'replace the results of another case');

caseCommand('run', 'run a case')
  .option('--resume', 'go on from the checkpoint in the folder')
  .option('--watch', 'apply each saved edit of the case to the run')
  .addOption(
    new Option('--on-change <mode>', 'how --watch takes an edit (default: continue)').choices(['continue', 'restart']),
  )
  .action(async (path: string, options: RunOptions) => {
    if (options.onChange && !options.watch) throw new InputError('--on-change has no effect without --watch.');
    exitWith(await run(path, options));
  });

caseCommand('sweep', 'run a case once for each value of some keys')
  .requiredOption('--vary <path=v1,v2,...>', 'the values of a key; several give every combination', collect)
  .action(async (path: string, options: SweepOptions) => exitWith(await sweep(path, options)));

program
  .command('inspect')
  .description("print a mesh's size and boundaries")
  .argument('<file>', 'a Gmsh or Medit mesh')
  .option('--json', 'print JSON')
  .action((path: string, options: { json?: boolean }) => exitWith(inspect(path, options)));

program
  .command('verify')
  .description('reproduce published results')
  .argument('[name]', 'one study (default: all)')
  .option('--json', 'print JSON')
  .option('--full', 'use the published sizes, which take minutes, instead of quick ones')
  .action(async (name: string | undefined, options: VerifyOptions) => exitWith(await verify(name, options)));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) exitWith(error.exitCode === 0 ? 0 : EXIT.badInput);
  else {
    say(messageOf(error));
    exitWith(exitStatusOf(error));
  }
}
