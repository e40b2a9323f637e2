import { execFileSync, spawnSync } from 'node:child_process';
import { repositoryPath, start } from '../testing/index.js';

const PYTHON = '/usr/bin/python3';
const ENVIRONMENT = {
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  OMP_NUM_THREADS: '1',
  OPENBLAS_NUM_THREADS: '1',
};

let isInstalled = false;

/** Runs a script of tools/peer on some MPI ranks, or on its own, and gives what it printed. */
export async function runScript(name: string, args: readonly (string | number)[], ranks = 1): Promise<string> {
  if (!isInstalled && spawnSync(PYTHON, ['-c', 'import dolfinx, gmsh, scipy']).status !== 0)
    execFileSync(repositoryPath('tools/peer/install'), { stdio: 'inherit' });
  isInstalled = true;
  const launcher = ranks > 1 ? ['mpirun', '--mca', 'btl', 'self,vader', '-n', String(ranks)] : [];
  const [command, ...rest] = [...launcher, PYTHON, repositoryPath(`tools/peer/${name}`), ...args.map(String)];
  const { status, stdout, stderr } = await start(command, rest, ENVIRONMENT).ended;
  if (status !== 0) throw new Error(`${name} failed:\n${stderr}`);
  return stdout;
}

/** The same for a script that ends by printing its result as JSON. */
export async function runPeer<Result>(name: string, args: readonly (string | number)[], ranks = 1): Promise<Result> {
  const printed = await runScript(name, args, ranks);
  return JSON.parse(printed.slice(printed.indexOf('{'))) as Result;
}
