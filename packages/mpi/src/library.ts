import { createRequire } from 'node:module';

/** MPI is not installed, or is not the one that started this process. */
export class MpiError extends Error {
  override readonly name = 'MpiError';
}

type Call = (...args: unknown[]) => number;

/** What is used of koffi, which is optional, and so has no types here. */
interface Library {
  func(name: string, result: string, parameters: readonly string[]): Call;
  symbol(name: string): unknown;
}
interface Koffi {
  load(path: string, options: { global: boolean }): Library;
}

/** What the two families of MPI give different values. */
export interface Abi {
  /** Communicators, types, operations and requests are pointers in Open MPI, and integers in MPICH. */
  readonly handle: 'void *' | 'int';
  readonly world: unknown;
  readonly double: unknown;
  readonly byte: unknown;
  readonly sum: unknown;
  readonly max: unknown;
  readonly inPlace: number;
  readonly noStatus: number;
}

const MPICH: Abi = {
  handle: 'int',
  world: 0x44000000,
  double: 0x4c00080b,
  byte: 0x4c00010d,
  sum: 0x58000003,
  max: 0x58000001,
  inPlace: -1,
  noStatus: 1,
};

function abiOf(library: Library): Abi {
  try {
    const [world, double, byte, sum, max] = ['comm_world', 'double', 'byte', 'op_sum', 'op_max'].map((name) =>
      library.symbol(`ompi_mpi_${name}`),
    );
    return { handle: 'void *', world, double, byte, sum, max, inPlace: 1, noStatus: 0 };
  } catch {
    return MPICH;
  }
}

const OPEN_MPI_FILES = ['libmpi.so.40', 'libmpi.40.dylib'];
const MPICH_FILES = ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib'];

/** The libraries to try. A launcher's variables tell which family it belongs to. */
function filesToTry(): string[] {
  const { env } = process;
  if (env.OSEEN_MPI_LIBRARY) return [env.OSEEN_MPI_LIBRARY];
  if (env.OMPI_COMM_WORLD_SIZE) return OPEN_MPI_FILES;
  return env.PMI_SIZE ? [...MPICH_FILES, ...OPEN_MPI_FILES] : [...OPEN_MPI_FILES, ...MPICH_FILES];
}

function loadKoffi(): Koffi {
  try {
    return createRequire(import.meta.url)('koffi') as Koffi;
  } catch (cause) {
    throw new MpiError('MPI needs the optional package koffi, which did not load. Run "npm install koffi".', { cause });
  }
}

function loadLibrary(): Library {
  const [koffi, files] = [loadKoffi(), filesToTry()];
  let cause: unknown;
  for (const file of files) {
    try {
      // Open MPI's plug-ins look for its symbols among the global ones.
      return koffi.load(file, { global: true });
    } catch (error) {
      cause ??= error;
    }
  }
  throw new MpiError(
    `No MPI library could be loaded (tried ${files.join(', ')}). Install Open MPI or MPICH, as by ` +
      '"apt install openmpi-bin" or "module load openmpi", or set OSEEN_MPI_LIBRARY to the path of its libmpi.',
    { cause },
  );
}

const signatures = (handle: string) => {
  const [pointer, address] = ['void *', 'intptr_t'];
  const message = [pointer, 'int', handle, 'int', 'int', handle, pointer];
  return {
    Init_thread: [pointer, pointer, 'int', pointer],
    Finalize: [],
    Abort: [handle, 'int'],
    Comm_rank: [handle, pointer],
    Comm_size: [handle, pointer],
    Comm_dup: [handle, pointer],
    Allreduce: [address, pointer, 'int', handle, handle, handle],
    Isend: message,
    Irecv: message,
    Waitall: ['int', pointer, address],
    Ibarrier: [handle, pointer],
    Test: [pointer, pointer, address],
    Iprobe: ['int', 'int', handle, pointer, address],
  };
};

export type Functions = Record<keyof ReturnType<typeof signatures>, Call>;

/** The system's MPI. Its own error handler ends the job, so no call returns a failure. */
export function loadMpi(): { abi: Abi; MPI: Functions } {
  const library = loadLibrary();
  const abi = abiOf(library);
  const calls = Object.entries(signatures(abi.handle)).map(([name, types]) => [
    name,
    library.func(`MPI_${name}`, 'int', types),
  ]);
  return { abi, MPI: Object.fromEntries(calls) as Functions };
}
