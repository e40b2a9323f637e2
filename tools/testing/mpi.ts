import { spawnSync } from 'node:child_process';
import { OSEEN, start, type Running } from './command.js';

/** Debian's launchers. Both are made to take more ranks than there are cores, without spinning. */
const LAUNCHERS = {
  'Open MPI': ['mpirun.openmpi', '--quiet', '--oversubscribe'],
  MPICH: ['mpirun.mpich'],
};

export type MpiFamily = keyof typeof LAUNCHERS;

export const hasMpi = (family: MpiFamily = 'Open MPI'): boolean =>
  spawnSync(LAUNCHERS[family][0], ['--version']).status === 0;

/** Starts Node on several ranks. */
export function mpirun(ranks: number, args: readonly string[], family: MpiFamily = 'Open MPI'): Running {
  const [command, ...options] = LAUNCHERS[family];
  const asRoot = { OMPI_ALLOW_RUN_AS_ROOT: '1', OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1' };
  return start(
    command,
    [...options, '-n', String(ranks), process.execPath, ...args],
    process.getuid?.() === 0 ? asRoot : {},
  );
}

/** Starts the built `oseen` command with --mpi. */
export const oseenOn = (ranks: number, args: readonly string[], family?: MpiFamily): Running =>
  mpirun(ranks, [OSEEN, ...args, '--mpi'], family);
