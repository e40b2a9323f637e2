import { FILL_RANGES } from '@oseen/meshing/internal';
import { launchedAs } from '@oseen/mpi';
import { SPARSE_METHODS, SPARSE_PRECONDITIONERS } from '@oseen/preconditioners';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { join } from 'node:path';
import { init, type InitOptions } from './commands/init.js';
import { inspect } from './commands/inspect.js';
import { mesh, type MeshOptions } from './commands/mesh.js';
import { run, type RunOptions } from './commands/run.js';
import { solve, type SolveOptions } from './commands/solve.js';
import { DEFAULT_PORT, studio } from './commands/studio.js';
import { sweep, type SweepOptions } from './commands/sweep.js';
import { verify, type VerifyOptions } from './commands/verify.js';
import { EXIT, exitStatusOf, InputError, messageOf } from './errors.js';
import { EXAMPLES, version } from './installation.js';
import { Processes } from './processes.js';
import { say } from './terminal/terminal.js';

const MAX_THREADS = 256;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const wholeUpTo =
  (most: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from 1 to ${most}.`);
  };

const [threadCount, count] = [MAX_THREADS, 1e9].map(wholeUpTo);

function share(text: string): number {
  if (Number(text) > 0 && Number(text) < 1) return Number(text);
  throw new InvalidArgumentError('It must be a number between 0 and 1, such as 1e-10.');
}

const numberWithin =
  ([least, most]: readonly [number, number]) =>
  (text: string): number => {
    if (text.trim() !== '' && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a number from ${least} to ${most}.`);
  };

function length(text: string): number {
  if (Number(text) > 0 && Number(text) < Infinity) return Number(text);
  throw new InvalidArgumentError('It must be a positive number, in the unit of the file.');
}

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw new InvalidArgumentError('It must be a whole number up to 65535, or 0 for any free port.');
}

const exitWith = (status: number): void => void (process.exitCode = status);

const processes = new Processes();

const program = new Command('oseen')
  .description('Finite elements for incompressible flow: blood flow and natural convection.')
  .version(version)
  .addHelpText(
    'after',
    `\nExample cases are in ${EXAMPLES}. Try:\n  oseen run "${join(EXAMPLES, 'cavity.yaml')}" --out cavity`,
  )
  .configureOutput({ writeErr: (text) => say(text.trimEnd()) })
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
  .option('--mpi', 'share the run among the processes that mpirun or srun has started, with one thread each by default')
  .option('--dump-system <step>', "write that step's linear system as Matrix Market files (steady flow: 1)", count)
  .option('--watch', 'apply each saved edit of the case to the run')
  .addOption(
    new Option('--on-change <mode>', 'how --watch takes an edit (default: continue)').choices(['continue', 'restart']),
  )
  .action(async (path: string, options: RunOptions) => {
    if (options.onChange && !options.watch) throw new InputError('--on-change has no effect without --watch.');
    if (options.mpi && (options.watch || options.dumpSystem))
      throw new InputError(
        `${options.watch ? '--watch' : '--dump-system'} cannot be used with --mpi. Leave one of them out.`,
      );
    if (!options.mpi && launchedAs().size > 1 && launchedAs().rank === 0)
      say(`Warning: each of ${launchedAs().size} processes runs all of this on its own. Add --mpi to share it.`);
    exitWith(await run(path, options, processes));
  });

caseCommand('sweep', 'run a case once for each value of some keys')
  .requiredOption('--vary <path=v1,v2,...>', 'the values of a key; several give every combination', collect)
  .action(async (path: string, options: SweepOptions) => exitWith(await sweep(path, options)));

program
  .command('inspect')
  .description('print the size, quality, boundaries and defects of a mesh or a surface')
  .argument('<file>', 'a mesh, a surface, or a folder with a file for each face')
  .option('--json', 'print JSON')
  .action((path: string, options: { json?: boolean }) => exitWith(inspect(path, options)));

program
  .command('mesh')
  .description("cap, remesh and fill a vessel's surface")
  .argument('<surface>', 'a surface, a folder with a file for each face, or a mesh to be made anew')
  .requiredOption('-o, --output <file>', 'the Gmsh file to write')
  .option('--size <h>', 'the edge length, in the unit of the file (default: it follows the radius)', length)
  .option('--per-radius <n>', 'edges to the local radius (default: 1.7 to 4)', numberWithin(FILL_RANGES.perRadius))
  .option('--wall-grading <g>', 'make cells at the wall g times smaller', numberWithin(FILL_RANGES.wallGrading))
  .option('--extensions <n>', 'add a straight tube of n diameters at each end', numberWithin(FILL_RANGES.extensions))
  .option('--cap <[name=]file>', 'a file with the triangles of one cap (repeatable)', collect)
  .action((path: string, options: MeshOptions) => exitWith(mesh(path, options)));

program
  .command('solve')
  .description('solve a sparse linear system A X = B, and check the residual')
  .argument('<A.mtx>', 'a square matrix in Matrix Market format, gzipped or not')
  .argument('[B.mtx]', 'one or more right-hand sides (default: a column of ones)')
  .option('-o, --output <X.mtx>', 'write the solution, as an array')
  .option('--json', 'print JSON')
  .option('--tolerance <share>', 'for |b - A x| / |b| (default: 1e-8)', share)
  .addOption(new Option('--method <name>', '(default: what suits the matrix)').choices(SPARSE_METHODS))
  .addOption(new Option('--preconditioner <name>', '(default: what suits the method)').choices(SPARSE_PRECONDITIONERS))
  .option('--block-sizes <n,m>', 'of a saddle-point system, with the constraints last', (list) =>
    list.split(/, */).map(count),
  )
  .option('--max-iterations <n>', 'for each method that is tried', count)
  .option('--deflation <n>', 'remove that many eigenvalues near zero, for cg and minres', wholeUpTo(100))
  .option('--spectrum', 'estimate the condition number after preconditioning, for cg and minres')
  .option('--threads <n>', 'the number of threads (default: all cores, up to 8)', threadCount)
  .action((A: string, B: string | undefined, options: SolveOptions) => exitWith(solve(A, B, options)));

program
  .command('init')
  .description('write a commented case to start from, and print it')
  .argument('<file>', "a mesh, a surface, a folder with a file for each face, or svMultiPhysics's solver.xml")
  .option('-o, --output <file>', "the case to write (default: the file's name with .yaml, in this folder)")
  .option('--rcr <file>', "take the outlets from SimVascular's rcrt.dat")
  .action((path: string, options: InitOptions) => exitWith(init(path, options)));

program
  .command('verify')
  .description('reproduce published results')
  .argument('[name]', 'one study (default: all)')
  .option('--json', 'print JSON')
  .option('--full', 'use the published sizes, which take minutes, instead of quick ones')
  .action(async (name: string | undefined, options: VerifyOptions) => exitWith(await verify(name, options)));

program
  .command('studio')
  .description('serve the browser app, to watch a simulation and steer it')
  .argument('[case]', 'the YAML file of a case to open (default: a gallery)')
  .option('--port <n>', `the port on 127.0.0.1 (default: ${DEFAULT_PORT}, or a free one)`, portNumber)
  .action(async (path: string | undefined, options: { port?: number }) => exitWith(await studio(path, options)));

try {
  // Before the arguments are read, so that only one process speaks of a mistake in them.
  if (process.argv.includes('--mpi')) processes.startMpi();
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) exitWith(error.exitCode === 0 ? 0 : EXIT.badInput);
  else {
    const agreed = processes.agreeOn(error);
    say(messageOf(agreed));
    exitWith(exitStatusOf(agreed));
  }
}
processes[Symbol.dispose]();
