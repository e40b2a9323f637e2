export { launchedAs, type Launch } from './launcher.js';
export { MpiError } from './library.js';
export { startMpi, type Mpi, type Traffic } from './mpi.js';
